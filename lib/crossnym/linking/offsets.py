"""From places in a normalised document back to places in the user's own title and text."""

import numpy as np
from rapidfuzz.distance import Levenshtein

from crossnym.kernels.trie import code_points
from crossnym.models.names.tokens import IS_SPACE


def own_offsets(
    title: str, text: str, normalised: str, starts: np.ndarray, ends: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return whether each span lies in the title, and where it starts and ends there or in the text."""
    own = f"{title}\n{text}" if title else text
    if own != normalised:
        places = _places(own, normalised)
        starts, ends = places[starts], places[ends - 1] + 1
    in_title = starts < len(title)
    shift = np.where(in_title, 0, len(own) - len(text))
    return in_title, (starts - shift).clip(0), np.where(in_title, ends.clip(max=len(title)), ends - shift)


def _places(own: str, normalised: str) -> np.ndarray:
    """Give each normalised character the place of the one that it came from, by the fewest edits."""
    places, codes = np.zeros(len(normalised), np.int64), (code_points(own), code_points(normalised))
    before, after = (np.flatnonzero(~IS_SPACE.take(some, mode="clip")) for some in codes)
    if len(before) == len(after):  # Most texts differ only in their spaces and in single marks.
        differs = codes[0][before] != codes[1][after]
        if not (differs[2:] & differs[1:-1] & differs[:-2]).any():
            places[after] = before
            return np.maximum.accumulate(places)
    edits = Levenshtein.opcodes(normalised, own, score_hint=len(own) // 20)
    for kind, start, end, own_start, own_end in edits.as_list():
        places[start:end] = own_start if kind == "delete" else np.arange(own_start, own_end)[: end - start]
    return places.clip(max=max(len(own) - 1, 0))
