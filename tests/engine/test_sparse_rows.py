import numpy as np
import pyarrow as pa
import pytest
from scipy import sparse

from crossnym.engine import sparse_rows
from crossnym.engine.frames import collect
from crossnym.engine.sparse_rows import largest_cells, packed, placed, summed_rows


@pytest.mark.parametrize("dtype", [np.int32, np.float32, np.float64])
def test_each_row_is_put_at_its_id(dtype):
    rows = pa.table(packed(np.array([4, 0, 1]), sparse.csr_array(np.array([[1, 0], [0, 2], [3, 4]], dtype))))
    assert placed(rows, (5, 2)).toarray().tolist() == [[0, 2], [3, 4], [0, 0], [0, 0], [1, 0]]
    assert placed(rows, (5, 2)).dtype.kind == np.dtype(dtype).kind


def test_the_largest_cells_are_those_of_the_whole_matrix_and_ties_go_to_the_lower_column(spark):
    whole = np.random.default_rng(0).integers(1, 9, (3, 40)).astype(np.float32)

    def cells(batch):
        return sparse.csr_array(whole * np.isin(np.arange(40), batch["id"].to_numpy()))

    found = placed(collect(largest_cells(spark.range(40, numPartitions=3), cells, 40, 5)), (3, 40)).toarray()
    assert found.tolist() == (whole * (np.argsort(np.argsort(-whole, kind="stable")) < 5)).tolist()


def test_partial_sums_add_up_however_often_a_task_sends_them_on(spark, monkeypatch):
    monkeypatch.setattr(sparse_rows, "_CELLS_HELD", 4)  # it travels to the workers by value

    def count(batch):
        ids = batch["id"].to_numpy()
        return sparse.csr_array((np.ones(len(ids), np.int32), (ids % 3, ids // 2500)), shape=(3, 4))

    total = placed(collect(summed_rows(spark.range(10_000, numPartitions=2), count, 4)), (3, 4)).toarray()
    assert total.tolist() == [
        [sum(n % 3 == row for n in range(at, at + 2500)) for at in range(0, 10_000, 2500)] for row in range(3)
    ]


def test_a_sum_past_32_bits_is_refused(spark):
    large = sparse.csr_array(np.array([[2**30]], np.int32))
    with pytest.raises(Exception, match="does not fit 32 bits"):
        collect(summed_rows(spark.range(2, numPartitions=2), lambda _: large, 1))
