"""Who is meant by each mention: the fuller name that its article gives, or else the likeliest by topic and date."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
from scipy import sparse

from crossnym.kernels.pairs import cells, pair_keys, pairs_of
from crossnym.kernels.ragged import Ragged
from crossnym.kernels.similarity import paired_dots
from crossnym.methods.fused.candidates.feedback import Projection
from crossnym.methods.fused.entities.matching import best_in_group
from crossnym.methods.fused.entities.senses import Senses
from crossnym.models.names.linker import ENDS_A_NAME, Linked

UNSURE, STRANGER = -1, -2
"""In the place of an entity: the evidence is too thin, or the article names someone whom we do not know."""

_SURE = 0.7  # the chance that an entity needs
_WORTH_OF_TOPIC = 30.0  # log-odds for a cosine of 1
_CHANCE_TOPIC = 0.08  # the cosine that speaks neither for an entity nor against it
_SAME_TOPIC = 0.35  # higher cosines say no more
_MOST_TIMELY = 4.0  # times
_FAR = 1 << 30
WEEKS = 1 << 13
"""Weeks are counted from 1970 in a circle of this many, which is over 150 years. The last stands for no date."""


class Mentions(NamedTuple):
    """Those of some articles, in the order of the text."""

    article: np.ndarray
    name: np.ndarray
    inside: np.ndarray


class Resolved(NamedTuple):
    """The mentions that lie inside no other."""

    article: np.ndarray
    name: np.ndarray
    start: np.ndarray
    end: np.ndarray
    entity: np.ndarray
    chance: np.ndarray


class Backgrounds(NamedTuple):
    """A row for each entity, filled for those that share a name."""

    topics: sparse.csr_array
    """The terms of its articles."""
    weeks: sparse.csr_array
    """Its articles in and beside each week."""
    expected: np.ndarray
    """Its articles, which `volume` spreads over the weeks."""
    volume: np.ndarray
    """The share of all articles that is in and beside each week. The last place is for an unknown week."""


class Resolver(NamedTuple):
    senses: Senses
    projection: Projection
    backgrounds: Backgrounds

    def resolved(self, linked: Linked, days: pa.Array) -> "Resolved":
        """Take some articles as `Linker` gives them, with their dates."""
        names, starts, ends = linked.mention_name, linked.mention_start.values, linked.mention_end.values
        articles, known = names.rows(), np.flatnonzero(self.senses.known[names.values])
        kept = known[outermost(articles[known], starts[known], ends[known])]
        mentions = Mentions(articles[kept], names.values[kept].astype(np.int64), linked.mention_inside.values[kept])
        found = self.entities(mentions, self.projection.vectors(linked.words, names), weeks_of(days))
        return Resolved(mentions.article, mentions.name, starts[kept], ends[kept], *found)

    def entities(
        self, mentions: Mentions, vectors: sparse.csr_array, weeks: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the entity of each mention and its chance, given each article's vector and week."""
        is_own = (mentions.inside == ENDS_A_NAME) & self.senses.has_one_bearer[mentions.name]
        mentions = mentions._replace(inside=np.where(is_own, 0, mentions.inside))
        earlier = antecedents(mentions, self.senses.longer)
        is_strange = (mentions.inside > 0) | ((earlier >= 0) & (mentions.inside[earlier] > 0))
        has_meaning = np.diff(self.senses.entities.indptr)[mentions.name] > 0
        is_strange |= (earlier >= 0) & ~has_meaning[earlier]
        cases, places = np.unique(pair_keys(mentions.article, 2 * mentions.name + is_strange), return_inverse=True)
        articles, doubled = pairs_of(cases)
        found, chances = (
            own[places] for own in self._by_context(articles, doubled // 2, doubled % 2 > 0, vectors, weeks)
        )
        for _ in range(2):  # A surname may follow a name that itself follows a fuller one.
            follows = (earlier >= 0) & ~is_strange & (found[earlier] != UNSURE)
            found, chances = np.where(follows, found[earlier], found), np.where(follows, chances[earlier], chances)
        return found, chances

    def _by_context(
        self,
        articles: np.ndarray,
        names: np.ndarray,
        is_strange: np.ndarray,
        vectors: sparse.csr_array,
        weeks: np.ndarray,
    ) -> tuple[np.ndarray, np.ndarray]:
        meanings = self.senses.entities
        options = Ragged(meanings.indptr, meanings.indices).places(names)
        case, entity, odds = options.rows(), meanings.indices[options.values], np.log(meanings.data[options.values])
        nobody = self.senses.nobody[names]
        nobody = np.where(
            is_strange,
            np.maximum(nobody, np.bincount(case, np.exp(odds), len(names))) * np.exp(self.senses.doubt),
            nobody,
        )
        asked = np.flatnonzero((np.diff(options.offsets)[case] > 1) | (nobody[case] > 0))
        odds[asked] += self._evidence(articles[case[asked]], names[case[asked]], entity[asked], vectors, weeks)
        chances = np.exp(odds) / (np.bincount(case, np.exp(odds), len(names)) + nobody)[case]
        best = np.unique(best_in_group(case, chances.round(6)))
        best = best[chances[best] >= _SURE]
        found = np.where(is_strange, STRANGER, UNSURE)
        found[case[best]] = entity[best]
        return found, np.bincount(case[best], chances[best], len(names))

    def _evidence(
        self,
        articles: np.ndarray,
        names: np.ndarray,
        entities: np.ndarray,
        vectors: sparse.csr_array,
        weeks: np.ndarray,
    ) -> np.ndarray:
        """Return the log-odds that the topic and the date give to each entity in an article."""
        topics, busy, expected, volume = self.backgrounds
        # The name itself is a term of every namesake's articles, and so tells nothing.
        terms = self.projection.names
        own = np.append(terms.indices, 0)[terms.indptr[names]]
        itself = cells(vectors, articles, own) * cells(topics, entities, own) * (np.diff(terms.indptr)[names] > 0)
        cosine = (paired_dots(vectors, topics, articles, entities) - itself).round(4)
        timely = (cells(busy, entities, weeks[articles]) + 0.5) / (expected[entities] * volume[weeks[articles]] + 0.5)
        has_topic = np.diff(topics.indptr)[entities] > 0
        of_topic = _WORTH_OF_TOPIC * (np.minimum(cosine, _SAME_TOPIC) - _CHANCE_TOPIC) * has_topic
        return of_topic + np.log(timely.clip(1 / _MOST_TIMELY, _MOST_TIMELY))


def weeks_of(dates: pa.Array) -> np.ndarray:
    days = dates.cast(pa.int32())
    return np.where(days.is_valid().to_numpy(False), days.fill_null(0).to_numpy() // 7 % (WEEKS - 2), WEEKS - 1)


def antecedents(mentions: Mentions, longer: sparse.csr_array) -> np.ndarray:
    """Return for each mention the nearest earlier one of a fuller name, or else the nearest later one, or else -1.

    A mention that ends an unlisted name counts as that fuller name.
    """
    size, count = longer.shape[0], len(mentions.name)
    places, plain = np.arange(count), np.flatnonzero(mentions.inside == 0)
    forms = Ragged(longer.indptr, longer.indices).places(mentions.name[plain])
    asking = np.r_[plain[forms.rows()], plain]
    wanted = pair_keys(mentions.article[asking], np.r_[longer.indices[forms.values], size + mentions.name[plain]])
    held, group = np.unique(
        pair_keys(mentions.article, mentions.name + size * (mentions.inside == ENDS_A_NAME)), return_inverse=True
    )
    at = np.searchsorted(held, wanted).clip(max=max(len(held) - 1, 0))
    asking, at = asking[held[at] == wanted], at[held[at] == wanted]
    ordered = np.sort(pair_keys(group, places))
    after = np.searchsorted(ordered, pair_keys(at, asking))
    has_earlier = (after > 0) & (pairs_of(ordered[after - 1])[0] == at)
    partner = pairs_of(ordered[after - has_earlier])[1]
    nearest = np.unique(best_in_group(asking, -np.abs(asking - partner) - _FAR * ~has_earlier))
    found = np.full(count, -1)
    found[asking[nearest]] = partner[nearest]
    return found


def outermost(articles: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Return the mentions that lie inside no other, in the order of the text. A found string may overlap a name."""
    order = np.lexsort((-ends, starts, articles))
    reach = pair_keys(articles[order], ends[order])
    return order[reach > np.append(-1, np.maximum.accumulate(reach)[:-1])] if len(order) else order
