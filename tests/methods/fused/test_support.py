"""Support and topics of a few pairs, worked out by hand."""

import numpy as np
import pyarrow as pa
import pytest
from scipy import sparse

from crossnym.engine.frames import distribute
from crossnym.engine.lazy import Lazy
from crossnym.engine.sparse_rows import FLOAT_ROWS, packed
from crossnym.kernels.ragged import Ragged
from crossnym.methods.fused.candidates.feedback import Projection
from crossnym.methods.fused.sides.profiles import Layout
from crossnym.methods.fused.stages.reinforce import find_topics, reinforce_pairs

LAYOUT = Layout(words=0, names=3)


def test_a_pair_gains_from_its_neighbours_by_their_strength_and_has_the_cosine_of_its_articles(spark, workspace):
    def profiles(first):
        rows = sparse.csr_array(np.array([first, [0, 0, 0], [0, 0, 0]], np.float32))
        return distribute(spark, packed(np.arange(3), rows), FLOAT_ROWS)

    def topic(words, names):
        def column(rows):
            return Ragged.of(pa.array(rows, pa.list_(pa.int32()))).to_binary()

        documents = distribute(
            spark, {"words": column(words), "mention_name": column(names)}, "words binary, mention_name binary"
        )
        return find_topics(
            documents, Projection(sparse.eye_array(2, format="csr"), sparse.csr_array((3, 2))), np.arange(3)
        )

    scores = [(0, 0, 0.1), (1, 1, 0.9), (2, 2, 0.8), (1, 2, 0.7)]
    hopeful = pa.table(list(zip(*scores, strict=True)), names=["source", "target", "score"])
    sides = topic([[0], [1]], [[0], [0, 1]]), topic([[0], [1]], [[0, 1], [2]])
    inputs = hopeful, (profiles([0, 4, 1]), profiles([0, 2, 2])), (LAYOUT, LAYOUT), sides, 1
    tables = workspace.stage_tables(
        reinforce_pairs, *(Lazy(str(at), lambda own=own: own) for at, own in enumerate(inputs))
    )
    found = {(row.source, row.target): row for row in tables["pairs"].value.collect()}
    # The best lender takes source 1 from (1, 2). The next is a quarter as strong on one side, and so lends half.
    assert {pair: row.support for pair, row in found.items() if row.support} == {
        (0, 0): pytest.approx(0.9 / 2 + 0.4 / 4)
    }
    assert found[0, 0].source_supporters == [1, 2]
    assert [found[source, target].topic for source, target, _ in scores] == pytest.approx([0.5**0.5, 0, 0, 1])
