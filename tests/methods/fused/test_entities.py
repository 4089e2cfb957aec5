import numpy as np
import pyarrow as pa
import pytest

from crossnym.languages import language
from crossnym.methods.fused.entities.grouping import entities
from crossnym.methods.fused.entities.rows import with_dots
from crossnym.methods.fused.entities.types import KINDS, Rows, fitted_softmax, log_chances
from tests.methods.fused.inventories import apart, grouped, inventory, scored


def found(rows, cosine, documents=10):
    """Each row is source, target and type. All names of a side are `cosine` alike."""
    source, target = (
        apart(code, {row[at]: row[2] for row in rows}, {row[at]: documents for row in rows})
        for at, code in enumerate(("en", "zh"))
    )
    pairs = scored(source, target, [(*row[:2], 0.99 - 0.01 * at) for at, row in enumerate(rows)])
    chances = np.log([[0.85 if kind == row[2] else 0.05 for kind in KINDS] for row in rows])
    own = entities(pairs, chances, source, target, (lambda *_: cosine,) * 2)
    return len(set(own.ids)), [KINDS[kind] for kind in own.types]


@pytest.mark.parametrize(
    ("rows", "cosine", "expected"),
    [
        ([("Holland", "荷兰", "LOC"), ("Netherlands", "荷兰", "LOC")], 0.5, (1, ["LOC", "LOC"])),
        ([("San Remo", "圣雷莫", "LOC"), ("St. Remy", "圣雷莫", "LOC")], 0.01, (2, ["LOC", "LOC"])),
        ([("Belanov", "别拉诺夫", "PER"), ("Belanow", "别拉诺夫", "PER")], 0.5, (1, ["PER", "PER"])),
        ([("Ann Lee", "李安", "PER"), ("Ang Li", "李安", "PER")], 0.5, (2, ["PER", "PER"])),
        ([("Chad", "乍得", "LOC"), ("Chad", "查尔德", "PER")], 0.05, (2, ["LOC", "PER"])),
        ([("Perth", "珀斯", "LOC"), ("Perth", "柏思郡", "LOC")], 0.01, (2, ["LOC", "LOC"])),
        ([("Perth", "珀斯", "LOC"), ("Perth", "伯斯", "ORG")], 0.5, (1, ["LOC", "LOC"])),
    ],
)
def test_entities_and_senses(rows, cosine, expected):
    assert found(rows, cosine) == expected


def test_few_documents_tell_senses_apart_only_if_their_types_differ():
    assert found([("Chad", "乍得", "LOC"), ("Chad", "查尔德", "PER")], 0.01, documents=5) == (2, ["LOC", "PER"])
    assert found([("Perth", "珀斯", "LOC"), ("Perth", "柏思郡", "LOC")], 0.01, documents=5) == (1, ["LOC", "LOC"])


def test_a_rare_rendering_that_serves_two_senses_does_not_join_them():
    source, target = apart("en", "LOC", {"Verra": 50}), apart("zh", "LOC", {"维拉州": 40, "韦腊": 10, "别尔拉国": 90})
    pairs = scored(source, target, [("Verra", "维拉州", 0.99), ("Verra", "韦腊", 0.98), ("Verra", "别尔拉国", 0.85)])

    def alike(*ids):
        return 0.3 if target.names.index("韦腊") in ids else 0.01

    state, either, country = entities(pairs, np.log(np.full((3, 4), 0.25)), source, target, (alike, alike)).ids
    assert state == either != country


def test_people_who_differ_in_an_initial_stay_apart():
    names = ["Peter A. Lind", "Peter B. Lind", "Marta K. Werner", "Marta Werner"]
    side = inventory("en", dict.fromkeys(names, "PER"), [names])
    assert grouped(side.names, side.aliases.entity) == [names[2:], names[:1], names[1:2]]


def test_only_a_person_without_a_hyphen_gets_a_dot():
    sources = pa.table({"name": ["Ana Brevin", "Jean-Luc Roy", "Werner Lind"]})
    targets = pa.table({"name": ["安娜-布雷文", "让-吕克-鲁瓦", "韦尔纳-林德"]})
    pairs = pa.table(
        {
            "source": [0, 1, 2],
            "target": [0, 1, 2],
            "type": ["PER", "PER", "ORG"],
            "score": [1.0] * 3,
            "allowed": [True] * 3,
        }
    )
    assert with_dots(sources, targets, pairs, language("zh"))["name"].to_pylist() == [
        "安娜·布雷文",
        "让-吕克-鲁瓦",
        "韦尔纳-林德",
    ]


def test_types_are_learned_from_words_that_several_names_share():
    rows = [{"always": 1, f"ends {word}": 1, f"only {i}": 1} for word in "市队" for i in range(5)]
    weights = fitted_softmax(rows, [str(i) for i in range(10)], ["LOC"] * 5 + ["ORG"] * 5, KINDS, {})
    assert sorted(weights) == ["always", "ends 市", "ends 队"]
    assert log_chances(weights, Rows({"always": np.ones(2)}, [["ends 市"], ["ends 队", "new"]]), KINDS).argmax(
        axis=1
    ).tolist() == [1, 2]
