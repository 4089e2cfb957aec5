"""What a method is given, and what it hands back."""

import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, cast

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession

from crossnym.engine.lazy import Lazy
from crossnym.engine.stored import Stored, Table
from crossnym.engine.workspace import Workspace
from crossnym.languages import Language, language
from crossnym.settings import Settings
from crossnym.settings.corpus import CorpusSettings

if TYPE_CHECKING:
    from crossnym.engine.signatures import WireStage

log = logging.getLogger("crossnym")


@dataclass(frozen=True, eq=False)
class Side:
    """One of the two corpora."""

    role: Literal["source", "target"]
    input: str | DataFrame
    language: Language
    settings: CorpusSettings


class Run:
    """The two corpora, the settings and the workspace of one run, and what it has to say in run.json."""

    def __init__(
        self,
        workspace: Workspace,
        source: str | DataFrame,
        target: str | DataFrame,
        settings: Settings,
        callers_session: SparkSession | None = None,
    ) -> None:
        self.workspace, self.settings = workspace, settings
        self.spark, self.files = workspace.spark, workspace.files
        self.callers_session = callers_session or workspace.spark
        """The session that knows the user's temporary views and current database."""
        self.stage = cast("WireStage[Stored]", workspace.stage)
        self.stage_tables = cast("WireStage[dict[str, Stored]]", workspace.stage_tables)
        self.stage_parts = workspace.stage_parts
        source_code, target_code = settings.languages.split("-")
        self.source = Side("source", source, language(source_code), settings.source)
        self.target = Side("target", target, language(target_code), settings.target)
        self.sides = (self.source, self.target)
        self.counts: dict[str, dict[str, Any]] = {"source": {}, "target": {}}
        self.drops: dict[str, dict[str, int]] = {"source": {}, "target": {}}
        self.tables: dict[str, pa.Table] = {}
        """Further results, each written as NAME.tsv and NAME.parquet."""
        self.signals: dict[str, str] = {}
        """A sentence on each signal that the method weighs."""
        self.decisions: list[tuple[str, str, bool]] = []
        """The pairs that a reviewer accepted (True) or rejected (False), for the method to learn from."""
        self.warnings: list[str] = []
        self.last_checks: dict[str, Callable[[], None]] = {}
        """These warn of what a stage has stored. They run once the method is done, so also if the stage was reused."""
        self.resources: dict[object, Lazy[Any]] = {}

    def threshold(self, default: float) -> float:
        """Return θ: the user's, or else the method's own."""
        return default if self.settings.threshold is None else self.settings.threshold

    @contextmanager
    def noting_warnings(self) -> Iterator[None]:
        """Keep for run.json what is logged meanwhile by readers that know of no run."""

        def note(record: logging.LogRecord) -> bool:
            self.warnings += [record.getMessage()] if record.levelno >= logging.WARNING else []
            return True

        log.addFilter(note)
        try:
            yield
        finally:
            log.removeFilter(note)

    def warn(self, message: str) -> None:
        """Tell the user now, and again in run.json and the report."""
        if message not in self.warnings:
            self.warnings.append(message)
            log.warning(message)


class Corpus(NamedTuple):
    """One side with its names found and its text turned into integers. Ids are dense, in code-point order."""

    documents: Table
    """doc, id, date, pair_id, words, mention_name, mention_position, mention_start, mention_end, mention_inside.

    `words` has one id per word, without punctuation: -1 for a stop word, a number, a very rare word or a whole
    mention, unless that is a single word that may well be no name. The mention columns are parallel: name id, index
    into `words`, character span in the text, and whether a longer name that is not listed holds the mention. All hold
    the bytes of 32-bit integers, for `Ragged.of`.
    """
    names: Table
    """name_id, name, type, count, documents, per, loc, org (shares of the votes), confidence (that it is a name)."""
    vocabulary: Table
    """word_id, word (as `Language.context_word` gives it), count, documents."""
    texts: Table
    """doc, text, written, file and outlet. It is the only copy of the text."""
    set_aside: Table | None = None
    """name and step of the strings that were weighed as names and are none."""


@dataclass(frozen=True)
class Mined:
    """A method's result, on the driver.

    `ranked` has `source`, `target` and `score` for at least the best ten targets of every source. It may add
    `signals` (map<string, double>: each signal's share of the score) and `neighbours` (list<struct<source, target>>:
    the matched pairs that lent support).

    `accepted` has `source`, `target`, `type`, `score`, `source_count` and `target_count`. It may add `extent`
    (`full` if absent), `entity_id` (one per source if absent) and `ambiguous`.
    """

    ranked: pa.Table
    accepted: pa.Table
    threshold: float
    convergence: list[float] = field(default_factory=list)
    """How far the scores moved in each round."""
    corpora: tuple[Corpus | None, Corpus | None] = (None, None)
    """The source and target whose names these are, where the method found names."""
    written: Mapping[str, str] = field(default_factory=dict)
    """The targets whose punctuation the method normalised, each as the text has it."""
    mentions: tuple[Table, Table] | None = None
    """For each side, if the method tells who is meant: doc, id, date, name, entity_id (null for nobody) and count."""
    files: Mapping[str, bytes] = field(default_factory=dict)
    """Further files for the results folder, by name."""
