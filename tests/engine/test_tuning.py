import pytest

from crossnym.engine.session import OWN_PARTITIONS, PARTITIONS
from crossnym.engine.tuning import tuned

ADAPTIVE = "spark.sql.adaptive.enabled"


@pytest.mark.parametrize(
    ("partitions", "characters", "expected"),
    [("4", 1000, ("1", "false")), ("4", 10**9, ("40", "true")), ("7", 1000, ("7", "false"))],
)
def test_a_local_session_fits_the_corpora_for_a_while_and_the_users_choice_stays(
    spark, partitions, characters, expected
):
    assert spark.conf.get(OWN_PARTITIONS) == "4"
    spark.conf.set(PARTITIONS, partitions)
    try:
        with tuned(spark, characters):
            assert (spark.conf.get(PARTITIONS), spark.conf.get(ADAPTIVE)) == expected
        assert (spark.conf.get(PARTITIONS), spark.conf.get(ADAPTIVE, None)) == (partitions, None)
    finally:
        spark.conf.set(PARTITIONS, "2")
