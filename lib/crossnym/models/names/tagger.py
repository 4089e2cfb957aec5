"""A linear-chain CRF over words, reduced to the arrays that decoding needs."""

import io
import json
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from crossnym.errors import InputError, check_format
from crossnym.kernels.ragged import offsets_of

FORMAT_VERSION = 1
WINDOW = (-2, -1, 0, 1, 2)
SIZE = 7
"""How many of `tokens.LABELS` a tagger gives: all but those of the type ANY."""


@dataclass(frozen=True, eq=False)
class Tagger:
    language: str
    word_facts: dict[str, float]
    """What the features know beyond a word's spelling: common English words, or how Chinese characters sound."""
    features: dict[str, int] = field(default_factory=dict)
    weights: np.ndarray = field(default_factory=lambda: np.zeros((0, len(WINDOW), SIZE), np.float32))
    """By feature, by the place in WINDOW of the word that has it, and by label."""
    transitions: np.ndarray = field(default_factory=lambda: np.zeros((SIZE, SIZE), np.float32))

    def scores(self, words: Sequence[Sequence[str]]) -> np.ndarray:
        """Sum the weights of each word's features."""
        rows = [[self.features[feature] for feature in word if feature in self.features] for word in words]
        columns = np.array([column for row in rows for column in row], np.int64)
        offsets = offsets_of(np.array([len(row) for row in rows], np.int64))
        has = sparse.csr_array((np.ones(len(columns), np.float32), columns, offsets), (len(rows), len(self.features)))
        return (has @ self.weights.reshape(-1, len(WINDOW) * SIZE)).reshape(-1, len(WINDOW), SIZE)

    def to_bytes(self) -> bytes:
        header = {"language": self.language, "lexicon": self.word_facts, "features": list(self.features)}
        file = io.BytesIO()
        np.savez_compressed(
            file,
            format_version=FORMAT_VERSION,
            header=np.frombuffer(json.dumps(header, ensure_ascii=False).encode(), np.uint8),
            weights=self.weights.astype(np.float16),
            transitions=self.transitions,
        )
        return file.getvalue()

    @classmethod
    def from_bytes(cls, content: bytes, where: str, language: str) -> "Tagger":
        try:
            stored = np.load(io.BytesIO(content), allow_pickle=False)
            check_format(where, stored["format_version"].item(), FORMAT_VERSION)
            header = json.loads(stored["header"].tobytes())
            features = {feature: row for row, feature in enumerate(header["features"])}
            weights = stored["weights"].astype(np.float32).reshape(len(features), len(WINDOW), SIZE)
            transitions = stored["transitions"].astype(np.float32).reshape(SIZE, SIZE)
            tagger = cls(header["language"], header["lexicon"], features, weights, transitions)
        except (ValueError, LookupError, TypeError, EOFError, OSError, zipfile.BadZipFile, zlib.error) as error:
            raise InputError(f"{where}: not a tagger. Make one with `crossnym train tagger`.") from error
        if tagger.language != language:
            raise InputError(f"{where}: a tagger for {tagger.language}, not {language}. Give it to the other side.")
        return tagger
