"""A small finished run, made by hand so that it holds the names that break things."""

import re
from datetime import date

import pyarrow as pa

from crossnym.corpus.run import Corpus, Mined
from crossnym.engine.frames import distribute
from crossnym.engine.lazy import Lazy, fingerprint

SCRIPT = "</script><img src=x onerror=alert(1)>"
DOCUMENTS = (
    "doc long, id string, date date, text string, mention_name array<int>, mention_start array<int>, "
    "mention_end array<int>"
)
NAMES = "name_id int, name string, type string, count long, documents long"

ACCEPTED = [
    # source, target, type, score, extent, source_count, target_count, entity_id
    ("Marta Dibelo", "玛尔塔·迪贝洛", "PER", 0.99, "full", 2, 1, 1),
    ("Dibelo", "迪贝洛", "PER", 0.98, "full", 1, 2, 1),
    ("Dibelo", "狄贝罗", "PER", 0.6, "full", 1, 1, 1),
    ("Bruno Kaminer", "卡米纳", "PER", 0.9, "partial", 2, 2, 2),
    ("Kraków", "克拉科夫", "LOC", 0.8, "full", 1, 1, 3),
    ("Null", "纳尔", "PER", 0.75, "full", 1, 1, 4),
    ("NA", "Nan", "ORG", 0.7, "full", 1, None, 5),
    ("=Sum(1)", "+合计", "ORG", 0.65, "full", 1, 1, 6),
    ('Smith, "Jones" & Co', "史密斯=>琼斯", "ORG", 0.58, "full", 1, 1, 7),
    (SCRIPT, "[bold]#脚本\\", "ORG", 0.55, "full", 1, 1, 8),
    ("Tab\tand\nline", "制表\x1b符", "ORG", 0.52, "full", 1, 1, 9),
]
UNACCEPTED = [("Marta Dibelo", "卡米纳", 0.2), ("Halifax", "哈利法", 0.3), ("Halifax", "哈利法克斯", 0.25)]
ENGLISH = [
    (date(2025, 3, 2), "Upset\nMarta Dibelo won in Kraków. Bruno Kaminer coaches Dibelo."),
    (date(2025, 8, 17), f"Bruno Kaminer wept as Marta Dibelo left for Halifax with {SCRIPT} in hand."),
]
CHINESE = [
    (date(2025, 3, 3), "玛尔塔·迪贝洛在克拉科夫夺冠。卡米纳是迪贝洛的教练。"),
    (None, "卡米纳说迪贝洛很快。"),
]


def corpus(spark, items, names, partitions=1, written=None):
    """Mark every occurrence of `names`, the longest first, in items of a date and a text."""
    pattern = re.compile("|".join(map(re.escape, sorted(names, key=len, reverse=True))))
    found = [list(pattern.finditer(text)) for _, text in items]
    spoken = [[mention[0] for mention in mentions] for mentions in found]
    known = sorted({name for row in spoken for name in row})
    documents = {
        "doc": [int(fingerprint(number)[:15], 16) - 2**59 for number in range(len(items))],
        "id": [f"item-{number}" for number in range(len(items))],
        "date": [day for day, _ in items],
        "text": [text for _, text in items],
        "mention_name": [[known.index(name) for name in row] for row in spoken],
        "mention_start": [[mention.start() for mention in row] for row in found],
        "mention_end": [[mention.end() for mention in row] for row in found],
    }
    counts = {
        "name_id": list(range(len(known))),
        "name": known,
        "type": ["PER"] * len(known),
        "count": [sum(row.count(name) for row in spoken) for name in known],
        "documents": [sum(name in row for row in spoken) for name in known],
    }
    texts = documents | {"written": written or [None] * len(items), "file": ["news"] * len(items)}
    texts["outlet"] = [None] * len(items)
    schema = "doc long, text string, written string, file string, outlet string"
    key = fingerprint(str(items), known)
    return Corpus(
        Lazy(key, lambda: distribute(spark, documents, DOCUMENTS).repartition(partitions)),
        Lazy(key + " names", lambda: distribute(spark, counts, NAMES)),
        None,
        Lazy(key + " texts", lambda: distribute(spark, texts, schema)),
    )


def mined(spark=None, accepted=ACCEPTED):
    columns = ["source", "target", "type", "score", "extent", "source_count", "target_count", "entity_id"]
    scored = [(source, target, score) for source, target, _, score, *_ in ACCEPTED] + UNACCEPTED
    sources, targets, scores = zip(*scored, strict=True)
    signals = [[("sound", 4 * score), ("timing", -0.5)] for score in scores]
    support = [[{"source": "Bruno Kaminer", "target": "卡米纳"}]] + [[]] * (len(scored) - 1)
    ranked = pa.table(
        {
            "source": sources,
            "target": targets,
            "score": scores,
            "signals": pa.array(signals, pa.map_(pa.string(), pa.float64())),
            "neighbours": support,
        }
    )
    corpora = (corpus(spark, ENGLISH, sources), corpus(spark, CHINESE, targets)) if spark else (None, None)
    rows = pa.table({name: [row[place] for row in reversed(accepted)] for place, name in enumerate(columns)})
    return Mined(ranked, rows, 0.5, [0.3, 0.01, 0.0], corpora)
