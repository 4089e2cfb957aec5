"""Proposing targets for a batch of sources, from indexes of each kind of evidence."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from crossnym.kernels.association import associate
from crossnym.kernels.pairs import cells, distinct_pairs
from crossnym.kernels.ragged import Ragged, offsets_of, reweighed
from crossnym.kernels.similarity import unit_rows
from crossnym.kernels.topk import Cells, pruned, ranks_within, top_cells, top_products
from crossnym.methods.fused.candidates.feedback import Feedback
from crossnym.methods.fused.candidates.word_learning import merged
from crossnym.methods.fused.sides.both_sides import BothSides
from crossnym.methods.fused.sides.contexts import translated
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.models.composition import Composer, PhraseIndex, Translator

_BY_ARTICLES = 12  # candidates of each source that each index proposes
_BY_KNOWN_PAIRS = 20
RARE = 8  # documents, under which a source's usage says too little to be worth many candidates
_FOR_THE_RARE = 3
_MEMBERS = 3  # names of each of the best few entities
_BY_WORDS = 12
_BY_CONTEXT = 8
_CONTEXT_TERMS = 30


class Batch(NamedTuple):
    """Some source names, with a row of `articles` for each."""

    ids: np.ndarray
    articles: sparse.csr_array
    """Weighted article pairs shared with each target, and in a last column all of the source's."""


class Candidates(NamedTuple):
    """Pairs of name ids, with all that a signal may measure them by."""

    source: Inventory
    target: Inventory
    sources: np.ndarray
    targets: np.ndarray
    compared: np.ndarray
    """As `contexts.PAIRS`."""
    batch: Batch
    rows: np.ndarray
    """Each pair's place in the batch, and so its row in the next matrix."""
    significance: sparse.csr_array
    target_articles: np.ndarray
    feedback: Feedback
    composer: Composer
    sides: BothSides


@dataclass(frozen=True)
class RoundInputs:
    """What every task of a round knows: the names, but not their profiles."""

    sides: BothSides
    feedback: Feedback
    translator: Translator
    target_articles: np.ndarray
    """Each target's weighted article pairs, and last their total."""

    @classmethod
    def of(
        cls,
        sides: BothSides,
        carried: tuple[Inventory, Inventory],
        feedback: Feedback,
        target_articles: np.ndarray,
    ) -> "RoundInputs":
        """`carried` are the two inventories as `for_executors` gives them."""
        source, target = carried
        words = merged(sides.words, feedback.words)
        translator = Translator(words, feedback.names, source.language, target.language)
        return cls(replace(sides, source=source, target=target, bracketed=[]), feedback, translator, target_articles)

    def candidates(self, batch: Batch, rows: np.ndarray, compared: np.ndarray) -> Candidates:
        sides, order = self.sides, np.lexsort((compared["target"], rows))
        rows, compared = rows[order], compared[order]
        return Candidates(
            sides.source, sides.target, batch.ids[rows], compared["target"].astype(np.int64), compared,
            batch, rows, self.significance(batch), self.target_articles, self.feedback,
            Composer(self.translator, sides.target.names), sides,
        )  # fmt: skip

    def significance(self, batch: Batch) -> sparse.csr_array:
        """Return the log-likelihood ratio of the targets that come with a source more often than by chance."""
        shared, own, total = batch.articles[:, :-1], batch.articles[:, [-1]].toarray().ravel(), self.target_articles[-1]
        margins = np.repeat(own, np.diff(shared.indptr)), self.target_articles[shared.indices]
        is_above_chance = shared.data * total > margins[0] * margins[1]
        return reweighed(shared, associate("log-likelihood", shared.data, *margins, total) * is_above_chance)


@dataclass(frozen=True)
class Proposer:
    """No step compares a source with every target."""

    inputs: RoundInputs
    offered: sparse.csr_array
    known: sparse.csr_array
    members: Ragged
    """The commonest names of each target entity, under its leader."""
    by_words: PhraseIndex
    by_usage: sparse.csr_array | None
    """For each term of `surroundings`, the few targets that it says most of. The quick first round has none."""

    @classmethod
    def of(
        cls, inputs: RoundInputs, target: Inventory, offered: sparse.csr_array, by_usage: sparse.csr_array | None
    ) -> "Proposer":
        known = pruned(inputs.sides.known_pairs.proposals(), _BY_KNOWN_PAIRS)
        leaders, names, _ = top_cells(target.aliases.leader, np.arange(len(target)), target.column("count"), _MEMBERS)
        members = Ragged(offsets_of(np.bincount(leaders, minlength=len(target))), names)
        return cls(
            inputs, offered, known, members, PhraseIndex(inputs.translator, target.phrases, len(target)), by_usage
        )

    def propose(self, batch: Batch, profiles: sparse.csr_array | None) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return places in the batch, their targets, and whether the source found the string for itself.

        The quick first round does not read the sources' `profiles`.
        """
        sides = self.inputs.sides
        source, target, offered = sides.source, sides.target, self.offered[batch.ids]
        is_quick = profiles is None
        shared = pruned(self.inputs.significance(batch), _BY_ARTICLES).tocoo()
        is_rare, is_person = source.pooled_documents[batch.ids] < RARE, source.column("type")[batch.ids] == "PER"
        by_articles = top_cells(shared.row, shared.col, shared.data, _BY_ARTICLES)
        rows, entities = _fewer(by_articles, np.ones(len(batch.ids), bool))
        names = self.members.places(entities)
        found = [
            (rows[names.rows()], self.members.values[names.values]),
            offered.nonzero(),
            self.known[batch.ids].nonzero(),
            self.known[source.aliases.long_form[batch.ids]].nonzero(),
            self.known[source.aliases.synonym[batch.ids]].nonzero(),
            _fewer(by_articles, is_rare | is_quick),
            _fewer(
                self.by_words.nearest(source.spelled_out.take(batch.ids), _BY_WORDS),
                is_rare & is_person | is_quick | source.from_brackets[batch.ids],
            ),
        ]
        if profiles is not None:
            words, names = sides.source_layout.split(profiles)
            neighbours = unit_rows(names @ self.inputs.feedback.matches)
            around = sparse.hstack([translated(words, sides.translations.words), neighbours], format="csr")
            found.append(_fewer(top_products(pruned(around, _CONTEXT_TERMS), self.by_usage, _BY_CONTEXT), is_rare))
        rows, columns = (np.concatenate(ends).astype(np.int64) for ends in zip(*found, strict=True))
        rows, columns = distinct_pairs(
            np.tile(rows, 3), np.r_[columns, target.aliases.leader[columns], target.dotted[columns]]
        )
        usable = target.native[columns] & (target.column("count")[columns] > 0)
        return rows[usable], columns[usable], cells(offered, rows[usable], columns[usable]) > 0


def _fewer(found: Cells, is_cut: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    rows, columns, _ = found
    kept = ~is_cut[rows] | (ranks_within(rows) < _FOR_THE_RARE)
    return rows[kept], columns[kept]
