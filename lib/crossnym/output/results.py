"""A finished run's folder, read without Spark and without any library that is slow to import."""

import json
import re
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any
from unicodedata import normalize

from crossnym.engine.files import local_path
from crossnym.engine.redaction import redact
from crossnym.errors import InputError, check_format
from crossnym.output.layout import EVIDENCE, FORMAT_VERSION, PROGRAM, RECORD
from crossnym.output.lexicon_text import Pair, read_lexicon

_TYPED_DIFFERENTLY = re.compile(r"[\u0300-\u036f\s.'’·•‧・∙⋅‐-]")


class Results:
    def __init__(self, path: str) -> None:
        self.folder = on_this_machine(path)
        if not (self.folder / RECORD).is_file():
            cause = f"holds no {RECORD}" if self.folder.is_dir() else "no such folder"
            raise InputError(f"{path}: {cause}. Give the --out folder of a finished `crossnym mine`.")
        self.record = read_record(self.folder / RECORD)
        self.languages: list[str] = self.record["settings"]["languages"].split("-")

    @cached_property
    def pairs(self) -> list[Pair]:
        return read_lexicon(self.folder / "lexicon.tsv")

    @cached_property
    def written_pairs(self) -> list[Pair]:
        """The same, with each target as the corpus itself spells it."""
        return read_lexicon(self.folder / "lexicon.tsv", written=True)

    @cached_property
    def forms(self) -> dict[str, list[str]]:
        """The inflected forms that the corpora have of each name."""
        import pyarrow.parquet as pq

        file = self.folder / EVIDENCE
        if not file.is_file() or "forms" not in pq.read_schema(file).names:
            return {}
        rows = pq.ParquetFile(file).read(["name", "forms"]).to_pydict().values()
        return {name: forms for name, forms in zip(*rows, strict=True) if forms}

    def spellings(self, name: str, known: Iterable[str]) -> list[str]:
        """Return those of `known` that `name` means: itself, or else what differs in form, case, dots or script."""
        names = dict.fromkeys(known)
        if name in names:
            return [name]
        if inflected := [own for own, forms in self.forms.items() if name in forms and own in names]:
            return inflected
        import regex

        from crossnym.languages import language

        # Only a name in another script can need its language's own folding, which takes a while to load.
        forms = [name] if name.isascii() else [language(code).normalise(name) for code in self.languages]
        if found := _alike(forms, names):
            return found
        own = [one for one in map(language, self.languages) if regex.search(one.script, name)]
        return _alike([form for one in own for form in one.dictionary_forms(one.normalise(name))], names)


def _alike(spellings: list[str], names: Iterable[str]) -> list[str]:
    wanted = set(map(folded, spellings))
    return [other for other in names if folded(other) in wanted]


def by_source(pairs: Iterable[Pair]) -> dict[str, list[Pair]]:
    groups: dict[str, list[Pair]] = {}
    for pair in pairs:
        groups.setdefault(pair.source, []).append(pair)
    return groups


def folded(name: str) -> str:
    return _TYPED_DIFFERENTLY.sub("", normalize("NFKD", name)).casefold()


def pairs_at(path: str) -> list[Pair]:
    """Read the lexicon of a results folder, or a copy of one that was kept as a file."""
    here = on_this_machine(path)
    return read_lexicon(here) if here.is_file() else Results(path).pairs


def on_this_machine(path: str) -> Path:
    here = local_path(path)
    if here is None:
        raise InputError(f"{redact(path)}: this command runs without Spark. Use a path on this machine.")
    return here


def read_record(path: Path) -> dict[str, Any]:
    try:
        record = json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read ({error}). Mine again.") from None
    if not isinstance(record, dict) or record.get("program") != PROGRAM or record.get("job") != "mine":
        raise InputError(f"{path}: was not written by `crossnym mine`. Give the --out folder of such a run.")
    check_format(path, record.get("format_version"), FORMAT_VERSION)
    return record
