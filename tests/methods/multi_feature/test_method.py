import json

import numpy as np
import pyarrow as pa
import pytest
from scipy import sparse

from crossnym.api import start_run
from crossnym.engine.frames import collect, distribute
from crossnym.engine.sparse_rows import COUNT_ROWS, packed, placed
from crossnym.methods.multi_feature import method as multi_feature
from crossnym.methods.multi_feature.stages import tf_idf_vectors
from crossnym.settings.loading import load_settings

# Each name with its type and a word that it is seen with. Only the context tells the two Lanas apart.
STORIES = [
    ("PER", "Tarvin", "塔尔文", "football", "足球"),
    ("PER", "Lana", "拉娜", "music", "音乐"),
    ("PER", "Lanna", "拉纳", "election", "选举"),
    ("LOC", "Korvia", "科尔维亚", "earthquake", "地震"),
    ("ORG", "Bank of Agriculture", "农业银行", "policy", "政策"),
    ("ORG", "Bank of Industry", "工业银行", "policy", "政策"),
]
WORDS = [("bank", "银行"), ("agriculture", "农业"), ("industry", "工业"), *(story[3:] for story in STORIES)]


def documents(column):
    for story in STORIES:
        for day in range(3):
            name, word = story[column], story[column + 2]
            spans = [{"start": 0, "end": len(name), "type": story[0]}]
            yield json.dumps({"text": f"{name} {word} {day}", "spans": spans})


def test_names_are_matched_by_sound_context_and_translation(spark, tmp_path):
    for column, code in enumerate(("en", "zh"), 1):
        (tmp_path / f"{code}.jsonl").write_text("\n".join(documents(column)))
    for file, pairs in (("words.tsv", WORDS), ("names.tsv", [("Tarvin", "塔尔文")])):
        (tmp_path / file).write_text("".join(f"{english}\t{chinese}\n" for english, chinese in pairs))
    lists = {"dictionary": str(tmp_path / "words.tsv"), "name_pairs": str(tmp_path / "names.tsv")}
    settings = load_settings({**lists, "multi_feature": {"min_count": 3, "weights": {"LOC": [0, 0, 3, 1]}}})
    mined = multi_feature.mine(start_run(spark, tmp_path / "en.jsonl", tmp_path / "zh.jsonl", str(tmp_path), settings))
    accepted = {row["source"]: row for row in mined.accepted.to_pylist()}
    assert {source: row["target"] for source, row in accepted.items()} == dict(story[1:3] for story in STORIES)
    assert accepted["Korvia"]["score"] == pytest.approx(0.75 * 6 / 9 + 0.25)  # korvia, keerweiya; the same context
    for row in mined.ranked.to_pylist():
        assert sum(share for _, share in row["signals"]) == pytest.approx(row["score"])


def test_tf_idf_by_hand(spark):
    counts = distribute(spark, packed(np.arange(2), sparse.csr_array([[5, 2], [0, 3]])), COUNT_ROWS)
    vectors = placed(collect(tf_idf_vectors(counts, 2, 2)), (2, 2)).toarray()
    assert vectors == pytest.approx(np.array([[5 * np.log(3), 2 * np.log(1.5)], [0, 3 * np.log(1.5)]]))


def test_the_best_m_of_a_type_are_chosen_before_the_best_n_of_a_name():
    scores = {"source": [0, 0, 0, 1, 2], "target": [0, 1, 2, 0, 3], "score": [0.9, 0.8, 0.7, 0.6, 0.1]}
    pairs = pa.table(scores | {"type": ["PER"] * 4 + ["ORG"]})
    assert multi_feature.selected(pairs, 3, 2).tolist() == [0, 1, 4]
    assert multi_feature.selected(pairs, 4, 1).tolist() == [0, 3, 4]
