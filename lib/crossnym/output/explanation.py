"""Why a name got the translation that it did, from a finished run's files."""

from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from crossnym.engine.files import Files, local_path
from crossnym.errors import InputError
from crossnym.output.earlier import Earlier
from crossnym.output.layout import EVIDENCE, ROLES, SET_ASIDE
from crossnym.output.lexicon_text import Pair
from crossnym.output.results import Results, by_source

Row = dict[str, Any]
_LOST_BY = {
    "counting": "The source corpus has it as a possible name less often than names.min_count asks, or never.",
    "refused": "The source corpus has it, but the name finder took it for ordinary words, a fragment or two names.",
    "absorbed": "It is one, but nearly all its mentions lie inside longer names, and those took them.",
}


class Explanation(NamedTuple):
    name: str
    role: str
    evidence: Row | None
    """Its type, count and sentences, if the method found names on that side."""
    accepted: list[Pair]
    candidates: list[Row]
    """The rows of candidates.parquet that hold it, best first."""
    counterpart: str | None
    """Its best translation in the lexicon, or else its best candidate."""
    counterpart_evidence: Row | None
    neighbours: list[tuple[str, str]]
    """The pairs that lent support, or if the method names none, the pairs of the lexicon that lie near both names."""
    decisions: dict[str, bool]
    """Whether a reviewer accepted each counterpart that was decided on."""


class PairExplanation(NamedTuple):
    source: Explanation
    target: Explanation
    candidate: Row | None
    """The pair's row of candidates.parquet, if it has one."""
    neighbours: list[tuple[str, str]]
    sound: float | None
    """For a pair that was no candidate: the log of how much likelier the target is as a transliteration than not."""
    why_no_source: str | None


class Explainer:
    def __init__(self, results: Results) -> None:
        self._results = results
        self._candidates, self._evidence = self._read("candidates.parquet"), self._read(EVIDENCE)
        earlier = Earlier(Files(), str(results.folder))
        decisions = earlier.review.then(earlier.edits).decisions
        self._decisions: list[Row] = [dict(zip((*ROLES, "accepted"), decision, strict=True)) for decision in decisions]

    def names(self, role: str) -> list[str]:
        """Return every name of one side that the run has anything to say of."""
        seen = self._evidence["name"].filter(pc.equal(self._evidence["side"], role))
        accepted = [getattr(pair, role) for pair in self._results.pairs]
        decided = [row[role] for row in self._decisions]
        return [*accepted, *pc.unique(self._candidates[role]).to_pylist(), *seen.to_pylist(), *decided]

    def why_no_name(self, name: str) -> str:
        """Say which step of the name finder lost a string. Older results, and some methods, keep no record of that."""
        unknown = f"The run did not find “{name}” as a name, or found it too seldom."
        lost = self._read(SET_ASIDE) if SET_ASIDE in self._results.record["files"] else None
        if not lost:
            return unknown
        steps = dict(zip(lost["name"].to_pylist(), lost["step"].to_pylist(), strict=True))
        meant = self._results.spellings(name, steps)
        return f"The run did not find “{name}” as a name. {_LOST_BY[steps[meant[0]] if meant else 'counting']}"

    def explain(self, role: str, name: str) -> Explanation:
        other = ROLES[1 - ROLES.index(role)]
        accepted = [pair for pair in self._results.pairs if getattr(pair, role) == name]
        rows = self._candidates.filter(pc.equal(self._candidates[role], name))
        candidates = rows.sort_by([("score", "descending"), (other, "ascending")]).to_pylist()
        counterpart = getattr(accepted[0], other) if accepted else candidates[0][other] if candidates else None
        sides = {role: self._about(role, name), other: self._about(other, counterpart)}
        support = next((row.get("neighbours") for row in candidates if row[other] == counterpart), None)
        neighbours = [(pair["source"], pair["target"]) for pair in support] if support else self._shared(sides)
        decisions = self._decided(role, name, other)
        return Explanation(
            name, role, sides[role], accepted, candidates, counterpart, sides[other], neighbours, decisions
        )

    def explain_pair(self, source: str, target: str) -> PairExplanation:
        first, second = self.explain("source", source), self.explain("target", target)
        candidate = next((row for row in first.candidates if row["target"] == target), None)
        lent = [(pair["source"], pair["target"]) for pair in (candidate or {}).get("neighbours") or ()]
        neighbours = lent or self._shared({"source": first.evidence, "target": second.evidence})
        is_known = first.evidence or first.candidates or first.accepted
        sound = None if candidate else self._sound(source, target)
        return PairExplanation(
            first, second, candidate, neighbours, sound, None if is_known else self.why_no_name(source)
        )

    def _sound(self, source: str, target: str) -> float | None:
        """Ask the run's own model if it is still there, or else the one that ships for the languages."""
        import numpy as np

        from crossnym.models.transliteration import TransliterationModel

        settings = self._results.record["settings"]
        own = local_path(settings["transliteration_model"] or "")
        model = (
            TransliterationModel.load(own)
            if own and own.is_file()
            else TransliterationModel.shipped(settings["languages"])
        )
        if model is None:
            return None
        only = np.zeros(1, np.int64)
        return float(model.log_ratio([model.source.normalise(source)], [model.target.normalise(target)], only, only)[0])

    def outlets(self, source: str) -> dict[str, dict[str, int]]:
        """Return how often each outlet uses each of a source's renderings."""
        targets = [pair.target for pair in self._results.pairs if pair.source == source]
        return {target: own for target in targets if (own := self._results.outlets.get(target))}

    def _decided(self, role: str, name: str, other: str) -> dict[str, bool]:
        return {row[other]: row["accepted"] for row in self._decisions if row[role] == name}

    def _about(self, role: str, name: str | None) -> Row | None:
        wanted = pc.and_(pc.equal(self._evidence["side"], role), pc.equal(self._evidence["name"], name or ""))
        return next(iter(self._evidence.filter(wanted).to_pylist()), None)

    def _shared(self, sides: dict[str, Row | None]) -> list[tuple[str, str]]:
        sources, targets = ([near["name"] for near in (sides[role] or {}).get("neighbours", [])] for role in ROLES)
        lexicon = by_source(self._results.pairs)
        return [(name, pair.target) for name in sources for pair in lexicon.get(name, []) if pair.target in targets]

    def _read(self, name: str) -> pa.Table:
        path = self._results.folder / name
        try:
            return pq.ParquetFile(path).read()
        except (OSError, pa.ArrowException):
            raise InputError(f"{path}: is missing or damaged. Copy it from the run's folder, or mine again.") from None
