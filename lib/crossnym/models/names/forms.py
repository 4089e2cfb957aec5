"""Counting all the inflected forms of a name under its dictionary form."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from scipy import sparse

from crossnym.languages.components import Inflection
from crossnym.models.names.base import Occurrences, Verdict

SURELY_UNINFLECTED = 10
"""The mentions among which a true name would be in its dictionary form at least once."""
_WORTH_OF_RANK = 0.3  # for each place among a spelling's dictionary forms
_WORTH_OF_ITS_OWN_USE = 0.5


class Forms(NamedTuple):
    names: list[str]
    spellings: list[str]
    owners: sparse.csr_array
    """Spellings × the names that they are forms of."""

    @classmethod
    def of(cls, forms: Mapping[str, Sequence[str]]) -> "Forms":
        """Take the distinct spellings of each name."""
        places: dict[str, int] = {}
        rows = np.array([places.setdefault(own, len(places)) for some in forms.values() for own in some], np.int64)
        columns = np.repeat(np.arange(len(forms)), np.fromiter(map(len, forms.values()), np.int64))
        owners = sparse.csr_array((np.ones(len(rows), np.int32), (rows, columns)), shape=(len(places), len(forms)))
        return cls(list(forms), list(places), owners)

    @classmethod
    def generated(cls, names: Sequence[str], inflection: Inflection | None) -> "Forms":
        """Give each name every form that it may take. Two names may then share one."""
        inflected = inflection.inflected_forms if inflection else lambda _: ()
        return cls.of({name: list(dict.fromkeys([name, *inflected(name)])) for name in names})

    @classmethod
    def chosen(cls, survey: pa.Table, inflection: Inflection) -> "Forms":
        """Give each spelling the dictionary form that explains most of the other spellings in the corpus too."""
        seen = dict(zip(survey["name"].to_pylist(), survey["seen"].to_pylist(), strict=True))
        options = {spelling: inflection.dictionary_forms(spelling) for spelling, count in seen.items() if count}
        support = defaultdict[str, float](float)
        for spelling, names in options.items():
            for name in names:
                support[name] += math.log1p(seen[spelling]) + _WORTH_OF_ITS_OWN_USE * (name == spelling)
        found = defaultdict(list)
        for spelling, count in seen.items():
            names = options[spelling] if count else [spelling]
            # A form that is used often would also be used as it stands in the dictionary.
            likely = [name for name in names if seen.get(name) or count < SURELY_UNINFLECTED] or names
            merits = [
                support[name] - _WORTH_OF_RANK * rank if name in likely else -1 for rank, name in enumerate(names)
            ]
            found[names[merits.index(max(merits))]].append(spelling)
        return cls.of(dict(sorted(found.items())))

    def among(self, names: np.ndarray, spellings: np.ndarray) -> "Forms":
        """Keep the names and the spellings that are marked."""
        spellings = spellings & (self.owners @ names.astype(np.int32) > 0)
        owners = self.owners[spellings][:, names]
        return Forms(list(compress(self.names, names)), list(compress(self.spellings, spellings)), owners)

    def summed(self, survey: pa.Table) -> pa.Table:
        """Turn a survey that has the `spellings` into one of the `names`."""
        places = {spelling: at for at, spelling in enumerate(survey["name"].to_pylist())}
        rows = np.array([places[spelling] for spelling in self.spellings], np.int64)
        sums = {field: self.owners.T @ survey[field].to_numpy()[rows] for field in Occurrences._fields}
        own = np.array([places.get(name, -1) for name in self.names], np.int64)
        sums["uninflected"] = np.minimum(np.append(survey["seen"].to_numpy(), np.int32(0))[own], sums["seen"])
        return pa.table({"name": pa.array(self.names, pa.string()), **sums})

    def in_every_form(self, verdicts: Sequence[Verdict], inflection: Inflection) -> list[Verdict]:
        """Repeat each verdict for its name's spellings, and for those of its forms that were too rare to be listed."""
        judged, listed = {verdict.name: verdict for verdict in verdicts}, set(self.spellings)
        found = {form: own for own in verdicts for form in inflection.inflected_forms(own.name) if form not in listed}
        for spelling, name in zip(*self.owners.nonzero(), strict=True):
            if verdict := judged.get(self.names[name]):
                found[self.spellings[spelling]] = verdict
        return [found[spelling]._replace(spelling=spelling) for spelling in sorted(found)]
