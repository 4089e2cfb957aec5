"""What two names say of each other as they are written: by sound, and word by word."""

from dataclasses import dataclass

import numpy as np

from crossnym.methods.fused.model.inventory import Inventory
from crossnym.models.composition import Composer
from crossnym.models.transliteration import TransliterationModel
from crossnym.models.transliteration.model import FLOOR

Measures = dict[str, np.ndarray]


@dataclass(frozen=True)
class Spellings:
    """Measures pairs of a source id and a target id."""

    source: Inventory
    target: Inventory
    transliteration: TransliterationModel
    composer: Composer

    def sounds(self, sources: np.ndarray, targets: np.ndarray) -> Measures:
        source, target = self.source, self.target
        long_source, long_target = source.part_counts[sources] > 1, target.part_counts[targets] > 1
        comparisons = {
            "sound": (source.cores, target.cores, np.ones(len(sources), bool)),
            "sound_of_last": (source.last_parts, target.cores, long_source & ~long_target),
            "sound_of_first": (source.first_parts, target.cores, long_source & ~long_target),
            "sound_to_head": (source.cores, target.heads, target.has_head[targets]),
            "sound_to_last": (source.cores, target.last_parts, ~long_source & long_target),
            "sound_of_lasts": (source.last_parts, target.last_parts, long_source & long_target),
            "sound_of_firsts": (source.first_parts, target.first_parts, long_source & long_target),
        }
        found = {name: np.full(len(sources), FLOOR) for name in comparisons}
        for name, (left, right, wanted) in comparisons.items():
            found[name][wanted] = self._log_ratios(left, right, sources[wanted], targets[wanted])
        return found

    def _log_ratios(self, left: list[str], right: list[str], rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        (lefts, rows), (rights, columns) = (np.unique(ids, return_inverse=True) for ids in (rows, columns))
        if not len(rows):
            return np.zeros(0)
        return self.transliteration.log_ratio([left[i] for i in lefts], [right[i] for i in rights], rows, columns)

    def word_by_word(self, sources: np.ndarray, targets: np.ndarray) -> Measures:
        """Take the better of the names as they stand and, where one is an acronym or abbreviation, spelled out."""
        found = self._covers(sources, targets)
        long_sources = self.source.aliases.long_form[sources]
        long_targets = self.target.aliases.long_form[targets]
        short = np.flatnonzero((long_sources != sources) | (long_targets != targets))
        spelled_out = self._covers(long_sources[short], long_targets[short])
        better = _worth(spelled_out) > _worth(found)[short]
        for name, values in spelled_out.items():
            found[name][short[better]] = values[better]
        return found | {"expanded": np.isin(np.arange(len(sources)), short[better])}

    def _covers(self, sources: np.ndarray, targets: np.ndarray) -> Measures:
        covers = list(self.composer.covers(self.source.cores, sources, targets))
        left, right = [cover.source_rest for cover in covers], [cover.target_rest for cover in covers]
        found = {
            "source_cover": np.array([cover.source for cover in covers]),
            "target_cover": np.array([cover.target for cover in covers]),
            "source_rest": np.array(list(map(len, left))),
            "target_rest": np.array(list(map(len, right))),
            "rest_sound": np.full(len(covers), FLOOR),
        }
        both = np.flatnonzero(found["source_rest"] * found["target_rest"])
        found["rest_sound"][both] = self._log_ratios(left, right, both, both)
        return found


def _worth(covers: Measures) -> np.ndarray:
    return covers["source_cover"] * covers["target_cover"] + 0.5 * (covers["rest_sound"] > 0)
