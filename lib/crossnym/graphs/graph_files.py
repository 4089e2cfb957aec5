"""A graph as its user keeps it: a folder with a table of entities and one of edges. It is read on the driver."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import sparse

from crossnym.engine.files import Files
from crossnym.engine.lazy import fingerprint
from crossnym.engine.redaction import redact
from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.readers.corpus.records import quoted
from crossnym.readers.corpus.summary import BadRecord
from crossnym.readers.text import delimited
from crossnym.readers.text.bilingual import LONGEST_CELL
from crossnym.readers.text.compression import SUFFIXES
from crossnym.readers.text.decoding import UNDECODABLE
from crossnym.readers.text.delimited import SEPARATORS, heading
from crossnym.readers.text.sheets import text_lines

_ENTITY_COLUMNS = {"id": "id entityid nodeid uri", "name": "name entityname label title"}
_EDGE_COLUMNS = {"src": "src source sourceid from head subject", "dst": "dst target targetid to tail object"}
_SEED_COLUMNS = {"source_id": "sourceid source src", "target_id": "targetid target tgt"}


@dataclass(frozen=True, eq=False)
class Graph:
    """Entities are numbered in the order of their names, and then of their ids."""

    ids: list[str]
    names: list[str]
    links: sparse.csr_array
    """Symmetric, with 1 where any edge joins two different entities."""

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.ids, self.names, self.links.indptr.tobytes(), self.links.indices.tobytes())

    @cached_property
    def places(self) -> dict[str, int]:
        return {key: place for place, key in enumerate(self.ids)}

    def __len__(self) -> int:
        return len(self.ids)


@dataclass
class Sheet:
    """One file, and those of its rows that could not be used."""

    files: Files
    path: str
    languages: Sequence[Language]
    total: int = 0
    bad: list[BadRecord] = field(default_factory=list)

    def rows(self, columns: Mapping[str, str], needs_header: bool = True) -> Iterator[tuple[int, str, str]]:
        """Yield each row's line and its cells in two columns, which are given with their usual headings."""
        with self.files.fetched(self.path) as copy:
            lines = text_lines(copy, self.languages)
        if not lines:
            raise InputError(f"{redact(self.path)}: is empty. It needs the columns {' and '.join(columns)}.")
        separator = next((sign for sign in SEPARATORS if sign in lines[0][1]), "\t")
        rows = list(delimited.rows(lines, separator)) or [(1, [])]
        header = [heading(cell) for cell in rows[0][1]]
        places = [
            header.index(found[0]) for words in columns.values() if (found := [w for w in words.split() if w in header])
        ]
        if len(places) == len(columns):
            rows = rows[1:]
        elif needs_header:
            raise InputError(
                f"{redact(self.path)}: begins with {quoted(lines[0][1])}. Head its columns {' and '.join(columns)}."
            )
        else:
            places, header = [0, 1], ["", ""]
        self.total = len(rows)
        for line, cells in rows:
            if len(cells) <= max(places) or "".join(cells[len(header) :]).strip():
                self.reject(line, "wrong number of cells", f"{len(cells)} cells, not {len(header)}.")
            elif any(UNDECODABLE in cells[place] for place in places):
                self.reject(line, "undecodable", "some bytes are not in the encoding of the rest.")
            else:
                yield line, cells[places[0]].strip(), cells[places[1]].strip()

    def reject(self, line: int, reason: str, detail: str) -> None:
        self.bad.append(BadRecord(redact(self.path), line, reason, detail))

    def check(self, max_bad_share: float, setting: str) -> str | None:
        """Raise if too many rows are bad, and return a warning if a few are."""
        if not self.bad:
            return None
        first, found = self.bad[0], f"{len(self.bad):,} of {self.total:,} rows are bad"
        example = f"{first.file}, line {first.line}: {first.reason}: {first.detail}"
        if len(self.bad) > max_bad_share * self.total:
            cure = f"; --set {setting}={-(-100 * len(self.bad) // self.total) / 100:g} skips them."
            raise InputError(f"{example} In all, {found}{cure if len(self.bad) < self.total else '.'}")
        return f"{found} and left out. The first is {example}"


def table_in(folder: str, held: Sequence[str], stem: str) -> str:
    """Return the one of the `held` file names that is the table `stem`."""
    allowed = {f"{stem}.{kind}{packing}" for kind in ("tsv", "csv") for packing in ("", *SUFFIXES)}
    found = [name for name in held if name.lower() in allowed]
    if len(found) > 1:
        raise InputError(f"{redact(folder)}: holds both {found[0]} and {found[1]}. Keep one of them.")
    if not found:
        raise InputError(f"{redact(folder)}: no {stem}.tsv there. Give a folder with entities.tsv and edges.tsv.")
    return f"{folder.rstrip('/')}/{found[0]}"


def read_graph(entities: Sheet, edges: Sheet) -> Graph:
    """An entity may be nameless. The direction, the label and the repeats of an edge do not count."""
    names: dict[str, str] = {}
    for line, key, name in entities.rows(_ENTITY_COLUMNS):
        if not key or key in names:
            entities.reject(line, "repeated id" if key else "no id", f"{quoted(name)} needs an id of its own.")
        elif len(name) > LONGEST_CELL:
            entities.reject(line, "too long", f"a name of more than {LONGEST_CELL:,} characters.")
        else:
            names[key] = name
    if not entities.total:
        raise InputError(f"{redact(entities.path)}: holds a header and no entities. Check the file.")
    ids = sorted(names, key=lambda key: (names[key], key))
    places = {key: place for place, key in enumerate(ids)}
    ends = np.array([pair for _, pair in _placed(edges, _EDGE_COLUMNS, places, places)], np.int32).reshape(-1, 2)
    ends = ends[ends[:, 0] != ends[:, 1]]
    links = sparse.csr_array((np.ones(ends.size), (ends.ravel(), ends[:, ::-1].ravel())), shape=(len(ids), len(ids)))
    return Graph(ids, [names[key] for key in ids], links.sign())


def read_seeds(sheet: Sheet, source: Graph, target: Graph) -> list[tuple[int, int]]:
    """Return pairs of entity numbers, in which no entity occurs twice."""
    seeds: dict[int, int] = {}
    taken: set[int] = set()
    for line, (first, second) in _placed(sheet, _SEED_COLUMNS, source.places, target.places, needs_header=False):
        if first not in seeds and second not in taken:
            seeds[first] = second
            taken.add(second)
        elif seeds.get(first) != second:
            key = source.ids[first] if first in seeds else target.ids[second]
            sheet.reject(line, "second partner", f"{quoted(key)} is in an earlier pair.")
    return sorted(seeds.items())


def _placed(
    sheet: Sheet, columns: Mapping[str, str], left: dict[str, int], right: dict[str, int], needs_header: bool = True
) -> Iterator[tuple[int, tuple[int, int]]]:
    for line, first, second in sheet.rows(columns, needs_header):
        if first in left and second in right:
            yield line, (left[first], right[second])
        else:
            sheet.reject(line, "unknown id", f"no entity has the id {quoted(second if first in left else first)}.")
