"""The signal `sound`."""

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cpdist

from crossnym.methods.fused.candidates.proposer import Candidates
from crossnym.methods.fused.signals.base import Features, Measured, Measures, Signal, log_ratios, ramp, ramps
from crossnym.models.transliteration.from_corpora import consonants
from crossnym.models.transliteration.model import FLOOR

_CUTS = {f"sound_without_{role}_{end}": f"{role}'s {end}" for role in ("source", "target") for end in ("start", "end")}
_CLEARLY_BETTER = 1.0  # nats
_UNLIKE = -1.0  # nats
_PERSON = 0.3  # a share of the votes
_MOST_PARTS_READ = 3


def measure(pairs: Candidates) -> Measures:
    source, target, sources, targets = pairs.source, pairs.target, pairs.sources, pairs.targets
    long_source, long_target = source.part_counts[sources] > 1, target.part_counts[targets] > 1
    comparisons = {
        "sound": (source.cores, target.cores, np.ones(len(sources), bool)),
        "sound_of_last": (source.last_parts, target.cores, source.has_last_part[sources] & ~long_target),
        "sound_of_first": (source.first_parts, target.cores, long_source & ~long_target),
        "sound_to_head": (source.cores, target.heads, target.has_head[targets]),
        "sound_to_last": (source.cores, target.last_parts, ~long_source & long_target),
        "sound_of_lasts": (source.last_parts, target.last_parts, long_source & long_target),
        "sound_of_firsts": (source.first_parts, target.first_parts, long_source & long_target),
    }
    found = {name: np.full(len(sources), FLOOR) for name in comparisons}
    for name, (left, right, wanted) in comparisons.items():
        found[name][wanted] = log_ratios(pairs.feedback.transliteration, left, right, sources[wanted], targets[wanted])
    ids, places = np.unique(targets, return_inverse=True)
    strangeness = pairs.feedback.transliteration.strangeness(target.cores.take(ids))[places]
    ids, places = np.unique(sources, return_inverse=True)
    surprisal = pairs.feedback.transliteration.surprisal(source.cores.take(ids))[places]
    found |= {"strangeness": strangeness, "surprisal": surprisal, "sound_back": _backward(pairs, found["sound"])}
    return found | _trimmed(pairs, found["sound"]) | _readings(pairs) | _letters(pairs)


def _backward(pairs: Candidates, whole: np.ndarray) -> np.ndarray:
    """Read the source as a transliteration of the target, which shows up the target's sounds that nothing explains."""
    rows, found = np.flatnonzero(whole > 0), np.where(whole > 0, whole, FLOOR)
    if model := pairs.feedback.backward:
        found[rows] = log_ratios(
            model, pairs.target.cores, pairs.source.cores, pairs.targets[rows], pairs.sources[rows]
        )
    return found


def _trimmed(pairs: Candidates, whole: np.ndarray) -> Measures:
    """Measure what is gained by cutting either name at an end. The model forgives a letter that nothing renders."""
    rows, found = np.flatnonzero(whole > 0), {}
    ids, places = zip(
        *(np.unique(own[rows], return_inverse=True) for own in (pairs.sources, pairs.targets)), strict=True
    )
    sources, targets = (pairs.source.cores.take(ids[0]), pairs.target.cores.take(ids[1]))
    for end, cut in (("start", slice(1, None)), ("end", slice(-1))):
        for role, left, right in (
            ("source", [own[cut] for own in sources], targets),
            ("target", sources, [own[cut] for own in targets]),
        ):
            gains = found[f"sound_without_{role}_{end}"] = np.full(len(whole), FLOOR)
            gains[rows] = log_ratios(pairs.feedback.transliteration, left, right, *places) - whole[rows]
    return found


def _readings(pairs: Candidates) -> Measures:
    """Read short targets as Japanese, Korean and so on."""
    source, target = pairs.source, pairs.target
    reading, family = np.full(len(pairs.sources), FLOOR), np.zeros(len(pairs.sources), bool)
    if readings := target.language.home_readings:
        short = (target.lengths[pairs.targets] <= readings.longest) & (target.part_counts[pairs.targets] == 1)
        wanted = short & (source.part_counts[pairs.sources] <= _MOST_PARTS_READ) & ~source.acronyms[pairs.sources]
        # Reading is slow, and is spared the pairs that only their usage proposed, unless both are people.
        is_person = np.minimum(source.column("per")[pairs.sources], target.column("per")[pairs.targets]) > _PERSON
        rows = np.flatnonzero(wanted & (pairs.compared["is_offered"] | is_person))
        sources, names = pairs.sources[rows], target.cores.take(pairs.targets[rows])
        ids, places = np.unique(sources, return_inverse=True)
        reader = readings.reader(source.cores.take(ids), apart=True)
        reading[rows] = reader.ratios(places, names, source.part_counts[sources] > 1)
        family[rows] = list(map(readings.opens_with_family_name, names, source.last_parts.take(sources)))
    return {"reading": reading, "family_name": family}


def _letters(pairs: Candidates) -> Measures:
    """Compare the plain romanisations, which need no model. That matters most where the model has learned little."""
    rows = np.flatnonzero(pairs.source.has_letters[pairs.sources] & pairs.target.has_letters[pairs.targets])
    spelled = pairs.source.in_letters.take(pairs.sources[rows]), pairs.target.in_letters.take(pairs.targets[rows])
    found = {name: np.zeros(len(pairs.sources)) for name in ("letters", "consonants")}
    found["letters"][rows] = cpdist(*spelled, scorer=Indel.normalized_similarity)
    found["consonants"][rows] = cpdist(*spelled, scorer=Indel.normalized_similarity, processor=consonants)
    return found


def shares_only_the_given_name(pairs: Measured) -> np.ndarray:
    """汤姆 tells nobody which Tom is meant, and so is not even a partial rendering. Nor is a Tom of another surname."""
    rest = np.maximum.reduce([pairs[name] for name in ("sound", "sound_of_last", "reading")])
    is_bare = pairs["sound_of_first"] > np.maximum(rest, 0) + _CLEARLY_BETTER
    is_another = (pairs["sound_of_firsts"] > 0) & (pairs["sound_of_lasts"] < _UNLIKE)
    is_another &= pairs.source.part_counts[pairs.sources] == pairs.target.part_counts[pairs.targets]
    is_known = (pairs["dictionary"] + pairs["bracket"]) > 0
    return (pairs.of_source("type") == "PER") & (is_bare | is_another) & ~is_known


def features(pairs: Measured) -> Features:
    person = pairs.of_source("per")
    acronym, own = pairs.source.acronyms[pairs.sources], pairs.source.part_counts[pairs.sources]
    theirs = pairs.target.part_counts[pairs.targets]
    whole, surname = pairs["sound"], np.maximum(pairs["sound_of_last"], pairs["sound_to_last"])
    both_long, lengths = (own > 1) & (theirs > 1), pairs.source.lengths[pairs.sources]
    return {
        **ramps("whole", whole, -12, -4, 0, 4, 10, 20),
        **ramps("backward", pairs["sound_back"], -12, -4, 2, 6, 12, 20),
        **ramps("better than backward", (whole - pairs["sound_back"]) * (whole > 0), 0, 5, 15),
        **ramps("share of the best possible", whole / pairs["surprisal"].clip(1), 0, 0.3, 0.5, 0.8),
        **ramps("log chance of each letter", (whole - pairs["surprisal"]) / lengths, -3, -1.5, -0.5),
        "whole, person": ramp(whole, -6, 4) * person,
        "whole, acronym": ramp(whole, -6, 4) * acronym,
        "surname": ramp(surname, -4, 8),
        **{name: values * person for name, values in ramps("person's surname", surname, -6, 1, 10).items()},
        "only the target is longer": ramp(pairs["sound_to_last"], -4, 8),
        "before the target's last word": ramp(pairs["sound_to_head"], -3, 6),
        "the whole is better than a part": ramp(whole - np.maximum(surname, 0), 0, 6) * (own != theirs),
        "given name": ramp(pairs["sound_of_first"], -2, 8),
        "both surnames": ramp(pairs["sound_of_lasts"], -6, 6),
        "both ends": ramp(np.minimum(pairs["sound_of_lasts"], pairs["sound_of_firsts"]), -6, 3),
        **ramps("read as at home", pairs["reading"], -4, 3, 8, 16),
        "read as at home, better than by sound": ramp(pairs["reading"] - whole, 0, 12) * (pairs["reading"] > 0),
        **ramps("strange characters", pairs["strangeness"], 0, 3, 12),
        **ramps("whole, in usual characters", whole - pairs["strangeness"], -8, 2, 8, 14, 24),
        **{f"better without the {cut}": ramp(pairs[name], -8, 4) for name, cut in _CUTS.items()},
        "family name first": pairs["family_name"] * (own > 1) * person,
        "family name alone": pairs["family_name"] * (own == 1) * person,
        **ramps("whole, for each letter", whole / lengths, 0, 0.5, 0.9, 1.5),
        "the same number of parts": both_long & (own == theirs),
        "both have parts": both_long,
        "only the source has parts, person": (own > 1) * (theirs == 1) * person,
        **ramps("shared letters", pairs["letters"], 0.3, 0.6, 0.8, 0.95, 1),
        **ramps("shared consonants", pairs["consonants"], 0.5, 0.8, 1),
        "the same consonants, and many": (pairs["consonants"] == 1) * ramp(lengths, 4, 12),
        "only the target has parts": (own == 1) & (theirs > 1),
    }


SIGNAL = Signal(
    "sound",
    "How much the target sounds like the source, as a whole and part by part.",
    features,
    measure,
    (
        "sound",
        "sound_of_last",
        "sound_to_last",
        "sound_of_lasts",
        "sound_of_firsts",
        "sound_of_first",
        "sound_to_head",
        "strangeness",
        "surprisal",
        "sound_back",
        *_CUTS,
        "reading",
        "family_name",
        "letters",
        "consonants",
    ),
)
