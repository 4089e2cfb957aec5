"""A name in half of all documents must not give one task a large share of any shuffle."""

import json

import numpy as np

from tests.cluster.client import METHOD

DOCUMENTS, NAMES, PARTITIONS = 3000, 300, 8
SYLLABLES = dict(zip(["ba", "la", "ma", "na", "ka", "da", "li", "mi", "ni", "lu"], "巴拉马纳卡达里米尼鲁", strict=True))


def write_corpora(folder, words):
    """Both sides tell the same stories: four names and twenty words each, and name 0 in every second one."""
    random = np.random.default_rng(0)
    spelled = [[list(SYLLABLES)[int(digit)] for digit in f"{number:03}"] for number in range(NAMES)]
    names = [("".join(name).title(), "".join(map(SYLLABLES.get, name))) for name in spelled]
    stories = []
    for number in range(DOCUMENTS):
        topic = random.integers(NAMES)
        named = [0] * (number % 2) + [1 + (topic + step) % (NAMES - 1) for step in random.choice(8, 4, replace=False)]
        stories.append((named, (topic * 3 + random.integers(60, size=20)) % len(words)))
    for side, code in enumerate(("en", "zh")):
        with (folder / f"{code}.jsonl").open("w") as file:
            for number, (named, told) in enumerate(stories):
                text, spans = "", []
                for name in (names[index][side] for index in named):
                    spans.append({"start": len(text), "end": len(text) + len(name), "type": "PER"})
                    text += name + (" and the ", "和")[side]
                text += " ".join(words[index][side] for index in told)
                print(json.dumps({"text": text, "spans": spans, "date": f"2025-01-{1 + number % 28:02}"}), file=file)


def test_no_task_dwarfs_the_rest(client, tmp_path):
    rows = [line.split("\t") for line in (client.inputs / "words.tsv").read_text().splitlines()[1:]]
    write_corpora(tmp_path, [row for row in rows if row[0].isalpha() and row[0].islower() and len(row[1]) == 2][:900])
    (tmp_path / "events").mkdir()
    properties = {
        "sql.shuffle.partitions": PARTITIONS,
        "sql.adaptive.enabled": "false",
        "eventLog.enabled": "true",
        "eventLog.dir": tmp_path / "events",
        "eventLog.compress": "false",
        "eventLog.rolling.enabled": "false",
    }
    spark_options = [f"--conf=spark.{key}={value}" for key, value in properties.items()]
    options = [f"--source={tmp_path}/en.jsonl", f"--target={tmp_path}/zh.jsonl", f"--out={tmp_path}/out"]
    options += [f"--dictionary={client.inputs}/words.tsv", f"--method={METHOD}"]
    client.finish(client.submit("local[2]", options, spark_options))
    assert "Bababa\t巴巴巴\t" in (tmp_path / "out/lexicon.tsv").read_text()

    titles, loads = {}, {}
    for event in map(json.loads, next((tmp_path / "events").glob("local-*")).read_text().splitlines()):
        if event["Event"] == "SparkListenerJobStart":
            titles |= dict.fromkeys(event["Stage IDs"], event["Properties"].get("spark.job.description"))
        elif event["Event"] == "SparkListenerTaskEnd":
            read = event["Task Metrics"]["Shuffle Read Metrics"]["Local Bytes Read"]
            loads.setdefault(event["Stage ID"], []).append(read)
    large = {stage: tasks for stage, tasks in loads.items() if len(tasks) >= PARTITIONS and sum(tasks) > 50_000}
    assert len(large) >= 3
    assert [(titles[stage], tasks) for stage, tasks in large.items() if max(tasks) > 3 * np.mean(tasks)] == []
