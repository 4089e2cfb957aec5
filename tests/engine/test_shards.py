import numpy as np
import pytest
from scipy import sparse

from crossnym.engine.frames import distribute
from crossnym.engine.shards import SHARD_MEGABYTES, dots_of_pairs, one_a_partition, shard_slices, stored_shards
from crossnym.engine.sparse_rows import FLOAT_ROWS, packed


@pytest.fixture
def megabytes(spark):
    yield lambda size: spark.conf.set(SHARD_MEGABYTES, str(size))
    spark.conf.unset(SHARD_MEGABYTES)


def test_slices_cover_a_list_and_each_has_room(spark, megabytes):
    megabytes(1)
    assert [len(range(10)[own]) for own in shard_slices(spark, 10, 250_000)] == [4, 4, 2]
    assert len(shard_slices(spark, 0, 250_000)) == 1


@pytest.mark.parametrize("count", [1, 2, 7])
def test_each_number_has_a_partition_of_its_own(spark, count):
    placed = one_a_partition(spark.range(3 * count), "id div 3", count).selectExpr("spark_partition_id()").collect()
    assert sorted(row[0] for row in placed) == sorted([*range(count)] * 3)


@pytest.mark.parametrize(("size", "sharded"), [(300, False), (0.002, True)])
def test_dots_are_numpys_however_many_shards_there_are(spark, megabytes, tmp_path, size, sharded):
    megabytes(size)
    rng = np.random.default_rng(0)
    left, right = (rng.integers(3, size=(30, 8)).astype(np.float32) for _ in range(2))
    left[7], right[::5] = 0, 0
    stored = []
    for name, rows in (("left", left), ("the right", right)):
        ids = np.flatnonzero(rows.any(axis=1))
        distribute(spark, packed(ids, sparse.csr_array(rows[ids])), FLOAT_ROWS).write.parquet(str(tmp_path / name))
        stored.append(spark.read.parquet(str(tmp_path / name)))
    pairs = np.argwhere(rng.random((30, 30)) < 0.3).tolist()
    found = dots_of_pairs(spark.createDataFrame(pairs, "a int, b int"), *stored, 8).collect()
    assert sorted(map(tuple, found)) == [(i, j, left[i] @ right[j]) for i, j in pairs]
    assert (stored_shards(stored[1]) > 2) == sharded
