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
from crossnym.output.layout import EVIDENCE, FORMAT_VERSION, PROGRAM, RECORD, ROLES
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
        return self._of_names("forms")

    @cached_property
    def outlets(self) -> dict[str, dict[str, int]]:
        """How often each outlet of the target corpus has each name, the commonest first."""
        found = self._of_names("outlets", "target")
        return {name: {own["outlet"]: own["count"] for own in listed} for name, listed in found.items()}

    @cached_property
    def in_other_script(self) -> dict[str, str]:
        """The corpora's own spelling of each name that they also have in a script that reading converts."""
        return self._of_names("other_script")

    def rows(self, file: str, *columns: str) -> list[dict[str, Any]]:
        """Read a table of the folder. One that is missing or lacks a column, as an older release's may, is empty."""
        import pyarrow as pa
        import pyarrow.parquet as pq

        try:
            table = pq.ParquetFile(self.folder / file)
            return table.read(columns or None).to_pylist() if set(columns) <= set(table.schema_arrow.names) else []
        except FileNotFoundError:
            return []
        except (OSError, pa.ArrowException):
            raise InputError(f"{self.folder / file}: is damaged. Restore it, or mine again.") from None

    def _of_names(self, column: str, *roles: str) -> dict[str, Any]:
        rows = self.rows(EVIDENCE, "side", "name", column)
        return {row["name"]: row[column] for row in rows if row[column] and row["side"] in (roles or ROLES)}

    def spellings(self, name: str, known: Iterable[str]) -> list[str]:
        """Return those of `known` that `name` means: itself, or else what differs in form, case, dots or script."""
        names = dict.fromkeys(known)
        if name in names:
            return [name]
        import regex

        from crossnym.languages import language

        is_inflecting = any(language(code).inflection for code in self.languages)
        known_forms = self.forms.items() if is_inflecting else ()  # Reading them takes longer than all the rest.
        if inflected := [own for own, forms in known_forms if name in forms and own in names]:
            return inflected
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
