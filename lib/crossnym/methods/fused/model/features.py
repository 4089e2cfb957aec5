"""The ranker's features. Each lies between 0 and 1, so a weight is the most that one can add to the log-odds."""

from itertools import pairwise

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cpdist

from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.pairing import best_in_group, in_matched_entities
from crossnym.methods.fused.model.spellings import Measures

Features = dict[str, np.ndarray]
SIGNALS = (
    *("prior", "sound", "words", "context", "neighbours", "timing", "articles", "type"),
    *("dictionary", "brackets", "rivals"),
)
_TYPES = ("per", "loc", "org")
_USUAL = 0.85
_NO_RIVAL = -8.0


def ramp(values: np.ndarray, low: float, high: float) -> np.ndarray:
    return np.clip((values - low) / (high - low), 0, 1).astype(np.float32)


def ramps(name: str, values: np.ndarray, *knots: float) -> Features:
    """Let a measure count differently over each stretch between two knots."""
    return {f"{name} {low:g} to {high:g}": ramp(values, low, high) for low, high in pairwise(knots)}


def pair_features(
    source: Inventory, target: Inventory, rows: np.ndarray, columns: np.ndarray, found: Measures
) -> Features:
    person = source.column("per")[rows]
    log_documents = np.log(np.minimum(source.column("documents")[rows], target.column("documents")[columns]))
    return {
        "prior.always": np.ones(len(rows), np.float32),
        **_of_names(source, target, rows, columns),
        **_of_sound(found, person, source.acronyms[rows], source.part_counts[rows], target.part_counts[columns]),
        **_of_words(found, person, source.part_counts[rows] > 1),
        **_of_usage(found, log_documents),
        **_of_knowledge(found, person),
    }


def _of_names(source: Inventory, target: Inventory, rows: np.ndarray, columns: np.ndarray) -> Features:
    agreement = sum(source.column(kind)[rows] * target.column(kind)[columns] for kind in _TYPES)
    # A language without a tagger says nothing of types and little of what is a name, which must not count against it.
    untagged, confidence = target.untagged[columns], target.column("confidence")[columns]
    return {
        "prior.person": source.column("per")[rows],
        "prior.place": source.column("loc")[rows],
        "prior.acronym": source.acronyms[rows],
        "prior.source is a name": source.column("confidence")[rows],
        "prior.target is a name": np.where(untagged, np.maximum(confidence, _USUAL), confidence),
        "type.agrees": np.where(untagged | source.untagged[rows], _USUAL, np.sqrt(agreement)),
    }


def _of_sound(
    found: Measures, person: np.ndarray, acronym: np.ndarray, own: np.ndarray, theirs: np.ndarray
) -> Features:
    whole, surname = found["sound"], np.maximum(found["sound_of_last"], found["sound_to_last"])
    both_long = (own > 1) & (theirs > 1)
    return {
        **ramps("sound.whole", whole, -12, -4, 0, 4, 10, 20),
        "sound.whole, person": ramp(whole, -6, 4) * person,
        "sound.whole, acronym": ramp(whole, -6, 4) * acronym,
        "sound.surname": ramp(surname, -4, 8),
        **{name: values * person for name, values in ramps("sound.person's surname", surname, -6, 1, 10).items()},
        "sound.only the target is longer": ramp(found["sound_to_last"], -4, 8),
        "sound.before the target's last word": ramp(found["sound_to_head"], -3, 6),
        "sound.the whole is better than a part": ramp(whole - np.maximum(surname, 0), 0, 6) * (own != theirs),
        "sound.given name": ramp(found["sound_of_first"], -2, 8),
        "sound.both surnames": ramp(found["sound_of_lasts"], -6, 6),
        "sound.both ends": ramp(np.minimum(found["sound_of_lasts"], found["sound_of_firsts"]), -6, 3),
        "sound.both have parts": both_long,
        "sound.only the source has parts, person": (own > 1) * (theirs == 1) * person,
        "sound.only the target has parts": (own == 1) & (theirs > 1),
    }


def _of_words(found: Measures, person: np.ndarray, several: np.ndarray) -> Features:
    own, theirs = found["source_cover"], found["target_cover"]
    source_done, target_done = (own > 0) & (found["source_rest"] == 0), (theirs > 0) & (found["target_rest"] == 0)
    complete = np.maximum(source_done * target_done * own * theirs, ramp(found["rest_sound"], -2, 4))
    return {
        "words.source covered": own * several,
        "words.target covered": theirs * several,
        "words.both covered": own * theirs * several,
        "words.nothing left": source_done & target_done & several,
        "words.no source word left": source_done & several,
        "words.no target word left": target_done & several,
        "words.the rest sounds alike": ramp(found["rest_sound"], -2, 4),
        "words.one word, complete": complete * ~several,
        "words.one word, in part": own * theirs * ~several,
        "words.complete, person": complete * person,
        "words.complete once spelled out": complete * found["expanded"],
    }


def _of_usage(found: Measures, log_documents: np.ndarray) -> Features:
    """The more documents both names have, the more their usage can be trusted."""
    support, plenty = ramp(log_documents, 0, 4), ramp(log_documents, 4, 7)
    shared, evidence = found["articles"], found["article_evidence"]
    of_source, of_target = (shared / (found[f"{role}_articles"] + 1) for role in ("source", "target"))
    return {
        "prior.both are frequent": support,
        "prior.both are very frequent": plenty,
        **ramps("context.cosine", found["context"], 0, 0.1, 0.25, 0.6),
        "context.cosine, frequent": ramp(found["context"], 0, 0.5) * support,
        **ramps("neighbours.cosine", found["neighbours"], 0, 0.1, 0.4, 1),
        "neighbours.cosine, frequent": ramp(found["neighbours"], 0, 0.8) * support,
        "neighbours.very alike, very frequent": ramp(found["neighbours"], 0.3, 0.8) * plenty,
        **ramps("timing.correlation", found["timing"], 0, 0.3, 1),
        "timing.correlation, frequent": ramp(found["timing"], 0, 0.8) * support,
        **ramps("articles.log evidence", np.log1p(evidence), 0, 1.5, 4, 8),
        "articles.share of the best evidence": evidence / (found["best_article_evidence"] + 1),
        "articles.the best, very frequent": ramp(evidence / (found["best_article_evidence"] + 1), 0.7, 1) * plenty,
        "articles.share of the source's": np.sqrt(of_source),
        "articles.share of the target's": np.sqrt(of_target),
        "articles.share of both": np.minimum(of_source, of_target),
        "articles.the source has many": ramp(np.log1p(found["source_articles"]), 0, 5),
    }


def _of_knowledge(found: Measures, person: np.ndarray) -> Features:
    listed, before, inside, longer = (
        found[name] for name in ("dictionary", "bracket", "bracket_inside", "bracket_longer")
    )
    elsewhere = found["target_brackets"] * (before + inside + longer == 0)
    return {
        "dictionary.lists the pair": listed,
        "dictionary.lists the pair, person": listed * person,
        "dictionary.lists another target": found["source_listed"] * (1 - listed),
        "dictionary.lists another source": found["target_listed"] * (1 - listed),
        "brackets.any": before > 0,
        "brackets.many": ramp(np.log1p(before), 0.7, 3),
        "brackets.share of the source's": before / (found["source_brackets"] + 0.5),
        "brackets.share of the target's": before / (found["target_brackets"] + 0.5),
        "brackets.inside a longer name": inside / (found["source_brackets"] + 0.5),
        "brackets.of a longer spelling": (longer > 0) * person,
        "brackets.only other targets": ramp(np.log1p(found["source_brackets"] * (before + inside == 0)), 0, 2),
        "brackets.only other sources": ramp(np.log1p(elsewhere), 0, 2),
    }


def rival_features(
    source: Inventory, target: Inventory, rows: np.ndarray, columns: np.ndarray, odds: np.ndarray
) -> Features:
    """Compare each pair's own log-odds with those of the other pairs of its source and of its target."""
    entities = source.aliases.entity[rows], target.aliases.entity[columns]
    found = {
        "rivals.entities match one to one": in_matched_entities(*entities, odds),
    }
    for role, groups, side, ids in (("target", rows, target, columns), ("source", columns, source, rows)):
        best = best_in_group(groups, odds)
        alike = cpdist(
            *([side.romanised[i] for i in some] for some in (ids, ids[best])), scorer=Indel.normalized_similarity
        )
        kin = (side.aliases.entity[ids] == side.aliases.entity[ids[best]]) | (
            side.aliases.family[ids] == side.aliases.family[ids[best]]
        )
        strangeness = (1 - ramp(alike, 0.6, 0.9)) * ~kin
        lead = odds - _best_of_others(groups, side.aliases.entity[ids], odds)
        found |= {
            f"rivals.lead over the next {role}": ramp(lead, 0, 6),
            f"rivals.behind another {role}": ramp(odds[best] - odds, 0, 6),
            f"rivals.behind an unlike {role}": ramp(odds[best] - odds, 0, 3) * strangeness,
            f"rivals.behind a likely, unlike {role}": ramp(odds[best], -2, 3) * strangeness,
        }
    return found


def _best_of_others(groups: np.ndarray, kinds: np.ndarray, odds: np.ndarray) -> np.ndarray:
    """Return the best log-odds in each row's group among the rows of another kind."""
    best = best_in_group(groups, odds)
    rest = np.where(kinds == kinds[best], _NO_RIVAL, odds)
    return np.where(kinds == kinds[best], rest[best_in_group(groups, rest)], odds[best])
