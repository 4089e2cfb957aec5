"""All that is needed to find and resolve a run's names in other articles, as one file of the results folder."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from crossnym.errors import InputError, check_format
from crossnym.languages import Language
from crossnym.methods.fused.candidates.feedback import Projection
from crossnym.methods.fused.entities.resolution import Backgrounds, Resolver
from crossnym.methods.fused.entities.senses import Senses
from crossnym.models.archive import packed
from crossnym.models.names import Recipe
from crossnym.models.names.base import Verdict

FORMAT_VERSION = 1
_ROLES = ("source", "target")


class SideModel(NamedTuple):
    recipe: Recipe
    verdicts: list[Verdict]
    """The settled names, in all their spellings."""
    words: list[str]
    names: list[str]
    """By id. A found string that means nothing is left blank."""
    resolver: Resolver | None


def to_bytes(sides: tuple[SideModel, SideModel]) -> bytes:
    arrays: dict[str, Any] = {}
    for role, (recipe, verdicts, words, names, resolver) in zip(_ROLES, sides, strict=True):
        assert resolver
        is_shipped = recipe.tagger == Recipe.shipped(recipe.language).tagger
        settled = [(own.name, own.spelling, round(own.confidence, 3), bool(own.ambiguous)) for own in verdicts]
        lists = {"verdicts": settled, "words": words, "names": names, "user_words": recipe.user_words}
        arrays[f"{role}.lists"] = np.frombuffer(json.dumps(lists, ensure_ascii=False).encode(), np.uint8)
        arrays[f"{role}.tagger"] = np.frombuffer(b"" if is_shipped else recipe.tagger, np.uint8)
        arrays |= {**dict(_arrays(role, resolver.senses)), **dict(_arrays(f"{role}.terms", resolver.projection))}
        arrays |= dict(_arrays("both", resolver.backgrounds))
    return packed(FORMAT_VERSION, **arrays)


def turned(content: bytes) -> bytes:
    """Give each side's model the other's role."""
    opposite = dict(zip(_ROLES, reversed(_ROLES), strict=True))
    with np.load(io.BytesIO(content), allow_pickle=False) as stored:
        parted = (key.split(".", 1) for key in stored if "." in key)
        arrays = {f"{opposite.get(role, role)}.{rest}": stored[f"{role}.{rest}"] for role, rest in parted}
    return packed(FORMAT_VERSION, **arrays)


def from_bytes(content: bytes, where: str, role: str, language: Language) -> SideModel:
    try:
        with np.load(io.BytesIO(content), allow_pickle=False) as stored:
            check_format(where, stored["format_version"].item(), FORMAT_VERSION)
            lists, tagger = json.loads(stored[f"{role}.lists"].tobytes()), stored[f"{role}.tagger"].tobytes()
            resolver = Resolver(
                Senses(*_fields(stored, role, Senses._fields)),
                Projection(*_fields(stored, f"{role}.terms", Projection._fields)),
                Backgrounds(*_fields(stored, "both", Backgrounds._fields)),
            )
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error):
        raise InputError(f"{where}: is damaged. Restore it, or mine again.") from None
    recipe = Recipe(language, tagger or Recipe.shipped(language).tagger, tuple(map(tuple, lists["user_words"])))
    verdicts = [
        Verdict(name, sure, ambiguous=flag, spelling=spelled) for name, spelled, sure, flag in lists["verdicts"]
    ]
    return SideModel(recipe, verdicts, lists["words"], lists["names"], resolver)


def _arrays(prefix: str, group: NamedTuple) -> Iterator[tuple[str, np.ndarray]]:
    for field, value in group._asdict().items():
        if sparse.issparse(value):
            rows = value.tocsr()
            parts = {"data": rows.data.astype(np.float32), "indices": rows.indices, "indptr": rows.indptr}
            yield from ((f"{prefix}.{field}.{name}", own) for name, own in (parts | {"shape": rows.shape}).items())
        else:
            yield f"{prefix}.{field}", value


def _fields(stored: Mapping[str, np.ndarray], prefix: str, fields: tuple[str, ...]) -> Iterator[Any]:
    for key in (f"{prefix}.{field}" for field in fields):
        if key in stored:
            yield stored[key]
        else:
            data, indices, indptr, shape = (stored[f"{key}.{own}"] for own in ("data", "indices", "indptr", "shape"))
            yield sparse.csr_array((data.astype(np.float64), indices, indptr), tuple(shape))
