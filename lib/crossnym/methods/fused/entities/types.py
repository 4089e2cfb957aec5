"""Whether a source is a name at all, and the type of a pair, from how the corpora use them and from their words."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import minimize
from scipy.special import log_softmax

from crossnym.kernels.ragged import Ragged, offsets_of
from crossnym.methods.fused.sides.inventory import Inventory
from crossnym.methods.fused.sides.profiles import LIKE_TYPES
from crossnym.methods.fused.signals.base import ramp
from crossnym.methods.fused.signals.edges import company
from crossnym.models.anatomy import parts

KINDS = ("PER", "LOC", "ORG", "ANY")
PREFERENCE = np.array([0.4 if kind == "ANY" else 1 for kind in KINDS])
"""A product often bears its maker's name, so ANY is given only when it is clearly the likeliest."""
NO_NAME = "NONE"
NAME_OR_NOT = ("name", NO_NAME)
_CUES = ("speaks", "person_cue", "place_cue", "org_cue", "common_cue", "venue_cue", "owns", "quoted", "in_list")
_LEAST_NAMES = 4  # that must share a word for it to get a weight
_STIFFNESS = {KINDS: 1.0, NAME_OR_NOT: 0.5}
_DIGITS = 2

Row = dict[str, float]
TypeWeights = dict[str, list[float]]
"""For each feature, a weight for each class."""


class Rows(NamedTuple):
    """Features: those that all rows have a value for, and for each row the few more that it has, at 1."""

    columns: dict[str, np.ndarray]
    words: Iterable[list[str]]
    """To be read once."""

    def listed(self) -> list[Row]:
        table = np.column_stack(list(self.columns.values())).tolist()
        rows = zip(table, self.words, strict=True)
        return [dict(zip(self.columns, values, strict=True)) | dict.fromkeys(words, 1.0) for values, words in rows]


def type_features(source: Inventory, target: Inventory, sources: np.ndarray, targets: np.ndarray) -> Rows:
    own, theirs = _of_names(source, sources, "source"), _of_names(target, targets, "target")
    return Rows(own.columns | theirs.columns, map(list.__add__, own.words, theirs.words))


def name_features(source: Inventory, ids: np.ndarray) -> Rows:
    columns, telling = _of_names(source, ids, "source")
    names, counts, without = source.names.take(ids), source.column("count"), np.zeros((2, len(ids)))
    for at, words in enumerate(map(parts, names)):
        if len(words) > 1:
            without[:, at] = [sum(counts[i] for i in source.spelled(" ".join(own))) for own in (words[1:], words[:-1])]
    stop_words, commoner = source.language.stop_words, np.minimum(np.log1p(without / counts[ids].clip(1)) / 4, 1)
    columns |= {
        **company(source, ids),
        **{name: own[ids] for name, own in ({"confidence": source.column("confidence")} | source.shapes).items()},
        **{f"far commoner without word {at}": own for at, own in enumerate(commoner)},
        "small words": np.array([any(w.islower() and w not in stop_words for w in parts(name)) for name in names]),
        "possessive": np.array(["'" in name for name in names]),
    }
    rows = zip(telling, map(parts, names), strict=True)
    return Rows(columns, ([*own, f"words {min(len(words), 6)}", f"last {words[-1]}"] for own, words in rows))


def _of_names(side: Inventory, ids: np.ndarray, role: str) -> Rows:
    seen, trust = side.column("seen") + 1.0, ramp(np.log1p(side.column("seen")), 1, 5)
    cues = {cue: np.sqrt(side.column(cue) / seen) for cue in _CUES}
    votes = {kind: side.column(kind) for kind in ("per", "loc", "org")}
    bearers = np.bincount(side.aliases.family, (side.part_counts > 1) * votes["per"] * side.column("count"), len(side))
    columns = {
        "always": np.ones(len(side)),
        "frequent": trust,
        "acronym": side.acronyms,
        "has parts": side.part_counts > 1,
        "has many parts": side.part_counts > 2,
        "ends people's names": ramp(bearers[side.aliases.family] / seen, 0, 0.3) * (side.part_counts == 1),
        "frequent, yet ends nobody's name": trust
        * (bearers[side.aliases.family] < 0.03 * seen)
        * (side.part_counts == 1),
        **{
            name: own
            for name, own in company(side, slice(None)).items()
            if name in ("is tagged", "is also in lower case")
        },
        **_of_longer_names(side),
        **{name: 3 * side.column(name) for name in LIKE_TYPES},
        **{f"{name}, one part": 3 * side.column(name) * (side.part_counts == 1) for name in LIKE_TYPES},
        **votes,
        **cues,
        **{f"{name}, frequent": values * trust for name, values in (votes | cues).items()},
        **{f"{name}, with parts": values * (side.part_counts > 1) for name, values in votes.items()},
    }
    words = ([f"{role} {word}" for word in _telling_words(side, i)] for i in ids.tolist())
    return Rows({f"{role} {name}": own[ids] for name, own in columns.items()}, words)


def _of_longer_names(side: Inventory) -> dict[str, np.ndarray]:
    """A name that also comes with 公司, or opens the names of firms, is probably a firm's."""
    counts, settled = side.column("count") + 0.0, np.arange(len(side)) < side.listed
    stems = np.unique([name.partition(" ")[0] for name in side.cores], return_inverse=True)[1]
    is_longer = np.array([" " in name for name in side.cores], bool)
    kinds = {f"opens names of type {kind}": (side.column("type") == kind) & is_longer for kind in KINDS}
    kinds |= {
        f"comes with designator {at}": side.designators == at for at in range(len(side.language.designator_kinds))
    }
    totals = np.bincount(stems, counts * settled)[stems] + 2
    shares = {name: np.bincount(stems, counts * own)[stems] / totals for name, own in kinds.items()}
    return {name: np.sqrt(np.minimum(own, 1)) * (side.part_counts == 1) for name, own in shares.items()}


def _telling_words(side: Inventory, i: int) -> list[str]:
    name, language = side.names[i], side.language
    if name[-1].upper() == name[-1].lower() and name[-1].isalpha():  # a script without capitals
        long = side.names[side.aliases.long_form[i]]
        return [f"ends {long[-1:]}", f"ends {long[-2:]}", f"length {min(len(name), 6)}"]
    words = parts(side.spelled_out[i])
    head = words[words.index(language.genitive) - 1] if language.genitive in words[1:] else words[-1]
    shape = ["shape digit"] * any(map(str.isdigit, name)) + ["shape inner capital"] * (
        name[1:] != name[1:].lower() and " " not in name
    )
    return (
        [f"head {head}", f"opens {words[0]}", *shape]
        if len(words) > 1
        else [f"ends {name[-2:]}", f"ends {name[-1:]}", *shape]
    )


def log_chances(weights: TypeWeights, rows: Rows, classes: Sequence[str]) -> np.ndarray:
    """Return rows × classes."""
    table, places = (
        np.array(list(weights.values()), float).reshape(-1, len(classes)),
        {w: i for i, w in enumerate(weights)},
    )
    held = [sorted({places[word] for word in words if word in places}) for words in rows.words]
    words = Ragged(offsets_of(np.fromiter(map(len, held), np.int64)), np.fromiter(chain.from_iterable(held), np.int32))
    sums = words.counts(len(table)) @ table
    for name in (name for name in rows.columns if name in places):
        sums += np.outer(rows.columns[name], table[places[name]])
    return log_softmax(sums, axis=1)


def fitted_softmax(
    rows: Sequence[Row], names: Sequence[str], kinds: Sequence[str], classes: tuple[str, ...], prior: TypeWeights
) -> TypeWeights:
    """Fit a softmax regression, pulled toward `prior`. All rows of one source name share a weight of one."""
    used = Counter(
        feature for _, feature in {(name, own) for name, row in zip(names, rows, strict=True) for own in row}
    )
    features = sorted(prior.keys() | {feature for feature, count in used.items() if count >= _LEAST_NAMES})
    start = np.array([prior.get(feature, [0.0] * len(classes)) for feature in features]).reshape(-1, len(classes))
    table, times, stiffness = _matrix(rows, features), Counter(names), _STIFFNESS[classes]
    truth = np.eye(len(classes))[[classes.index(kind) for kind in kinds]]
    shares = np.array([1 / times[name] for name in names])[:, None]

    def loss(flat: np.ndarray) -> tuple[float, np.ndarray]:
        chances, moved = log_softmax(table @ flat.reshape(start.shape), axis=1), flat - start.ravel()
        slope = (table.T @ (shares * (np.exp(chances) - truth))).ravel() + stiffness * moved
        return stiffness * moved @ moved / 2 - (shares * truth * chances).sum(), slope

    found = minimize(loss, start.ravel(), jac=True, method="L-BFGS-B").x.reshape(start.shape)
    return dict(zip(features, found.round(_DIGITS).tolist(), strict=True))


def _matrix(rows: Sequence[Row], features: list[str]) -> sparse.csr_array:
    places = {feature: at for at, feature in enumerate(features)}
    found = [
        (i, places[name], value)
        for i, row in enumerate(rows)
        for name, value in row.items()
        if value and name in places
    ]
    at, columns, values = np.array(found, float).reshape(-1, 3).T
    return sparse.csr_array((values, (at.astype(int), columns.astype(int))), shape=(len(rows), len(features)))
