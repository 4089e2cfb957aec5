import numpy as np
import pyarrow as pa
import pytest
from scipy import sparse

from crossnym.engine import sparse_rows
from crossnym.engine.frames import collect
from crossnym.engine.sparse_rows import in_blocks, packed, placed, summed_rows


@pytest.mark.parametrize("dtype", [np.int32, np.float32, np.float64])
def test_blocks_put_each_row_at_its_id(monkeypatch, dtype):
    monkeypatch.setattr(sparse_rows, "_ROWS_IN_A_BLOCK", 2)
    rows = pa.table(packed(np.array([4, 0, 1]), sparse.csr_array(np.array([[1, 0], [0, 2], [3, 4]], dtype))))
    blocks = list(in_blocks(rows, (5, 2)))
    assert [block.toarray().tolist() for block in blocks] == [[[0, 2], [3, 4]], [[0, 0], [0, 0]], [[1, 0]]]
    assert blocks[0].dtype.kind == np.dtype(dtype).kind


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
