import pyarrow as pa
from hypothesis import given
from hypothesis import strategies as st

from crossnym.output.entity_keys import entity_keys


def lexicon(*rows, earlier=None):
    """Rows are an entity, a source, a target and the source's mentions."""
    names = ["entity_id", "source", "target", "source_count"]
    table = pa.table(
        {name: [row[at] for row in rows] for at, name in enumerate(names)} | {"target_count": [1] * len(rows)}
    )
    return table.append_column("entity_key", pa.array(entity_keys(table, [earlier] if earlier else []), pa.string()))


def keys(table):
    return table["entity_key"].to_pylist()


def test_unrelated_runs_agree_whatever_the_ids_and_the_rarer_names():
    first = lexicon((1, "Dibelo", "迪贝洛", 9), (2, "Kaminer", "卡米纳", 3))
    second = lexicon((7, "Marta Dibelo", "玛尔塔·迪贝洛", 2), (7, "Dibelo", "狄贝罗", 12), (1, "Kaminer", "卡米纳", 30))
    assert keys(second) == [keys(first)[0], *keys(first)]


def test_a_key_is_handed_on_when_another_name_becomes_the_commonest():
    first = lexicon((1, "Dibelo", "迪贝洛", 2))
    rows = (5, "Marta Dibelo", "玛尔塔·迪贝洛", 9), (5, "Dibelo", "狄贝罗", 3)
    assert keys(lexicon(*rows, earlier=first)) == keys(first) * 2 != keys(lexicon(*rows))


def test_the_larger_part_keeps_the_key_in_a_split_and_in_a_merger():
    whole = lexicon((1, "Dibelo", "迪贝洛", 5), (1, "Ana Dibelo", "安娜·迪贝洛", 2))
    split = lexicon((1, "Dibelo", "迪贝洛", 5), (2, "Ana Dibelo", "安娜·迪贝洛", 8), earlier=whole)
    assert keys(split)[0] != keys(split)[1] == keys(whole)[0]
    merged = lexicon((3, "Dibelo", "迪贝洛", 20), (3, "Ana Dibelo", "安娜·迪贝洛", 8), earlier=split)
    assert set(keys(merged)) == {keys(split)[0]}


def test_a_new_sense_of_a_name_does_not_take_the_key_of_the_old_one():
    first = lexicon((1, "Norland", "诺兰州", 5))
    second = lexicon((1, "Norland", "北国", 9), (2, "Norland", "诺兰州", 9), earlier=first)
    assert keys(second)[0] != keys(second)[1] == keys(first)[0]


ROWS = st.lists(
    st.tuples(st.integers(0, 4), st.sampled_from("abc"), st.sampled_from("xyz"), st.integers(0, 3)),
    min_size=1,
    unique_by=lambda row: row[1:3],
)


@given(ROWS, ROWS)
def test_each_entity_has_one_key_of_its_own_and_a_rerun_changes_none(before, after):
    found = lexicon(*after, earlier=lexicon(*before))
    entities = [row[0] for row in after]
    assert len(set(zip(entities, keys(found), strict=True))) == len(set(entities)) == len(set(keys(found)))
    assert keys(lexicon(*reversed(after), earlier=found)) == keys(found)[::-1]
