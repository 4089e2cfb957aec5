"""The signal `words`."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from crossnym.methods.fused.candidates.proposer import Candidates
from crossnym.methods.fused.entities.acronyms import spelled_share
from crossnym.methods.fused.signals import word_order
from crossnym.methods.fused.signals.base import Features, Measured, Measures, Signal, log_ratios, ramp
from crossnym.models.phrases import atoms
from crossnym.models.transliteration.model import FLOOR


def measure(pairs: Candidates) -> Measures:
    """Take the better of the names as they stand and, where one is an acronym or abbreviation, spelled out."""
    source, sources, targets = pairs.source, pairs.sources, pairs.targets
    found = _covers(pairs, source.cores, sources, targets)
    long_targets = pairs.target.aliases.long_form[targets]
    short = np.flatnonzero((source.sureness[sources] > 0) | (long_targets != targets))
    spelled_out = _covers(pairs, source.spelled_out, sources[short], long_targets[short])
    better = _worth(spelled_out) > _worth(found)[short]
    for name, values in spelled_out.items():
        found[name][short[better]] = values[better]
    ids, places = np.unique(sources, return_inverse=True)
    keys = (atoms(source.cores[i], source.language).keys for i in ids)
    ordinary = np.array([sum(key in pairs.sides.words for key in own) / max(len(own), 1) for own in keys])
    expanded = np.isin(np.arange(len(sources)), short[better])
    return found | {
        "expanded": expanded,
        "ordinary": ordinary[places],
        "initials": _initials(pairs),
        "learned": _learned(pairs),
    }


def _learned(pairs: Candidates) -> np.ndarray:
    """Return the share of the source's words that the target renders as the corpus's other names do."""
    source, target, taught = pairs.source, pairs.target, pairs.feedback

    @lru_cache(1)
    def renderings(i: int) -> tuple[list[dict[str, float]], int]:
        keys = atoms(source.spelled_out[i], source.language).keys
        found = (taught.words.get(key, {}) | (taught.names.get(key, {}) if len(keys) > 1 else {}) for key in keys)
        return list(filter(None, found)), max(len(keys), 1)

    def share(i: int, name: str) -> float:
        found, count = renderings(i)
        return sum(any(map(name.__contains__, own)) for own in found) / count if found else 0.0

    return np.array(list(map(share, pairs.sources.tolist(), map(str.lower, target.names.take(pairs.targets)))))


def _initials(pairs: Candidates) -> np.ndarray:
    """Spell the acronym from the other side: by the initials of what the target's words mean."""
    source, target, initials = pairs.source, pairs.target, pairs.sides.initials
    found = np.zeros(len(pairs.sources))
    for row in np.flatnonzero(source.acronyms[pairs.sources]).tolist():
        words = target.language.tokenise(target.names[target.aliases.long_form[pairs.targets[row]]])
        letters = [initials.get(word, frozenset()) for word in words if word not in target.language.stop_words]
        acronym = source.language.spelling_key(source.names[pairs.sources[row]])
        opens_with_a_place = target.opening_places[pairs.targets[row]] >= 0
        found[row] = max(spelled_share(acronym, letters[skipped:]) for skipped in range(1 + opens_with_a_place))
    return found


def _covers(pairs: Candidates, names: Sequence[str], sources: np.ndarray, targets: np.ndarray) -> Measures:
    covers = list(pairs.composer.covers(names, sources, targets))
    written = pairs.target.names.take(targets)
    left, right = [cover.source_rest for cover in covers], [cover.target_rest for cover in covers]
    has_rest = np.array(list(map(bool, right)), bool)
    found = {
        "source_cover": np.array([cover.source for cover in covers]),
        "target_cover": np.array([cover.target for cover in covers]),
        "source_rest": np.array([len(rest.split()) for rest in left]),
        "target_rest": np.array(list(map(len, right))),
        "rest_sound": np.full(len(covers), FLOOR),
        **word_order.measure(pairs, names, sources, written, covers),
        "rest_opens": np.array(list(map(str.startswith, written, right)), bool) & has_rest,
        "rest_closes": np.array(list(map(str.endswith, written, right)), bool) & has_rest,
    }
    both = np.flatnonzero(found["source_rest"] * found["target_rest"])
    found["rest_sound"][both] = log_ratios(pairs.feedback.transliteration, left, right, both, both)
    return found


def _worth(covers: Measures) -> np.ndarray:
    return covers["source_cover"] * covers["target_cover"] + 0.5 * (covers["rest_sound"] > 0)


def features(pairs: Measured) -> Features:
    person = pairs.of_source("per")
    several = (pairs.source.part_counts[pairs.sources] > 1) | (pairs["expanded"] > 0)
    own, theirs = pairs["source_cover"], pairs["target_cover"]
    source_done, target_done = (own > 0) & (pairs["source_rest"] == 0), (theirs > 0) & (pairs["target_rest"] == 0)
    complete = np.maximum(source_done * target_done * own * theirs, ramp(pairs["rest_sound"], -2, 4))
    return {
        "source covered": own * several,
        "target covered": theirs * several,
        "both covered": own * theirs * several,
        "nothing left": source_done & target_done & several,
        "no source word left": source_done & several,
        "no target word left": target_done & several,
        "the rest sounds alike": ramp(pairs["rest_sound"], -2, 4),
        "one word, complete": complete * ~several,
        "one word, in part": own * theirs * ~several,
        "the rest surely sounds alike": ramp(pairs["rest_sound"], 4, 12),
        "rendered as in other names": pairs["learned"] * several,
        "all rendered as in other names": (pairs["learned"] == 1) * several,
        "one word, rendered as in other names": pairs["learned"] * ~several,
        "source words left": ramp(pairs["source_rest"], 0, 3),
        "one target character left": pairs["target_rest"] == 1,
        "target characters left": ramp(pairs["target_rest"], 1, 6),
        "the target's start is left": pairs["rest_opens"],
        "the target's end is left": pairs["rest_closes"],
        "the source's words are ordinary": pairs["ordinary"],
        "the acronym's long form is sure": pairs.source.sureness[pairs.sources],
        "the initials fit": ramp(pairs["initials"], 0.3, 1),
        "the initials of a long acronym fit": ramp(pairs["initials"], 0.5, 1)
        * (pairs.source.lengths[pairs.sources] > 2),
        **word_order.features(pairs, several),
        "complete, person": complete * person,
        "complete once spelled out": complete * pairs["expanded"],
    }


SIGNAL = Signal(
    "words",
    "How much of each name the other translates word by word, with acronyms spelled out.",
    features,
    measure,
    (
        "source_cover",
        "target_cover",
        "rest_sound",
        "source_rest",
        "target_rest",
        "rest_opens",
        "rest_closes",
        "expanded",
        "ordinary",
        "initials",
        "learned",
        *word_order.MEASURES,
    ),
)
