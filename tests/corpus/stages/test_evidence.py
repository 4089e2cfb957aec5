import random
from collections import Counter
from datetime import date, timedelta

import pytest

from crossnym.corpus.stages import evidence as module
from crossnym.corpus.stages.evidence import evidence, sentence
from crossnym.engine.frames import collect
from crossnym.languages import language
from tests.output.sample import corpus

NAMES = [f"Name{letter}" for letter in "ABCDEFGHIJKLMNOP"]


@pytest.mark.parametrize(
    ("marked", "spaced", "expected"),
    [
        ("Title\nIt rained. Then [Ada] left! Nobody saw.", True, "Then [Ada] left!"),
        ("Mr. Roe met Sen. [Ada] in the U.S. capital. Later", True, "Mr. Roe met Sen. [Ada] in the U.S. capital."),
        ('He said "go on." [Ada] paid 3.5 euros', True, "[Ada] paid 3.5 euros"),
        ("[Ada] wins\nThe body.", True, "[Ada] wins"),
        ("下雨了。于是[阿达]说：“走。”没人看见。", False, "于是[阿达]说：“走。”"),
        ("word " * 50 + "[Ada]" + " word" * 50, True, "…" + "word " * 21 + "[Ada]" + " word" * 21 + "…"),
        ("字" * 99 + "[阿达]" + "字" * 99, False, "…" + "字" * 45 + "[阿达]" + "字" * 45 + "…"),
    ],
)
def test_an_example_is_the_sentence_around_the_mention(marked, spaced, expected):
    text = marked.replace("[", "").replace("]", "")
    assert (
        "{}[{}]{}".format(*sentence(text, marked.index("["), marked.index("]") - 1, language("en" if spaced else "zh")))
        == expected
    )


@pytest.fixture(scope="module")
def items():
    chance = random.Random(5)
    made = [(None, "😀 Alone, Loner waits."), (date(1969, 12, 31), "Before the epoch: Elder."), (None, "No name.")]
    for _ in range(300):
        day = date(2024, 1, 1) + timedelta(chance.randrange(400)) if chance.random() < 0.9 else None
        made.append((day, " and ".join(chance.choices(NAMES, range(16, 0, -1), k=chance.randrange(1, 6))) + " met."))
    return made


def found(spark, items, partitions):
    documents, names, _, texts, _ = corpus(spark, items, [*NAMES, "Loner", "Elder"], partitions)
    known = collect(names.value).sort_by("name_id")
    return {
        row["name"]: row for row in collect(evidence(documents.value, texts.value, known, language("en"))).to_pylist()
    }


@pytest.fixture(scope="module")
def rows(spark, items):
    return found(spark, items, 1)


def test_timelines_and_neighbours_agree_with_plain_counting(items, rows):
    for name in NAMES:
        beside = Counter()
        for _, text in items:
            mentions = [word for word in text.split() if word in NAMES]
            for place in (place for place, word in enumerate(mentions) if word == name):
                beside.update(word for word in mentions[max(place - 2, 0) : place + 3] if word != name)
        strongest = sorted(beside.items(), key=lambda item: (-item[1], item[0]))[: module.NEIGHBOURS]
        assert [(near["name"], near["count"]) for near in rows[name]["neighbours"]] == strongest

        width = rows[name]["days_per_bin"]
        days = [day for day, text in items if day and name in text]
        bins = Counter(day - timedelta((day - date(1970, 1, 1)).days % width) for day in days)
        assert [(bin["start"], bin["documents"]) for bin in rows[name]["timeline"]] == sorted(bins.items())
    assert rows["NameA"]["days_per_bin"] == 8  # the least power of two that fits 400 days in 64 bins


def test_examples_come_from_the_documents_that_they_name(items, rows):
    for name in NAMES:
        assert len({example["id"] for example in rows[name]["examples"]}) == module.EXAMPLES
        for example in rows[name]["examples"]:
            day, text = items[int(example["id"].removeprefix("item-"))]
            assert (example["date"], example["before"] + name + example["after"]) == (day, text)


def test_a_lone_undated_name_keeps_its_sentence(rows):
    example = {"id": "item-0", "date": None, "before": "😀 Alone, ", "mention": "Loner", "after": " waits."}
    assert [rows["Loner"][part] for part in ("examples", "timeline", "neighbours")] == [[example], [], []]
    assert rows["Elder"]["timeline"] == [{"start": date(1969, 12, 31), "documents": 1}]


def test_evidence_does_not_depend_on_partitions_or_batches(spark, items, rows):
    option = "spark.sql.execution.arrow.maxRecordsPerBatch"
    usual = spark.conf.get(option)
    spark.conf.set(option, "2")
    try:
        assert found(spark, items, 3) == rows
    finally:
        spark.conf.set(option, usual)


def test_a_corpus_without_names_has_no_evidence(spark):
    assert found(spark, [(None, "No name.")], 1) == {}
