import pytest

from crossnym.corpus.stages.evidence import evidence
from crossnym.engine.frames import collect
from crossnym.languages import language
from tests.output.sample import corpus

WRITTEN = [
    "𪸩：澤連斯基在臺灣，澤連斯基在臺灣。",
    "泽连斯基在台灣见了马克龙。",
    "馬克龍與蘇納克在台湾。",
    "苏纳克和苏纳克在北京。",
]


@pytest.mark.parametrize("partitions", [1, 3])
def test_the_commonest_spelling_wins_and_the_name_itself_wins_a_tie(spark, partitions):
    texts = [language("zh").normalise(text) for text in WRITTEN]
    written = [None if text == old else old for text, old in zip(texts, WRITTEN, strict=True)]
    written = [
        old and "".join(" " if a == b else a for a, b in zip(old, text, strict=True))
        for old, text in zip(written, texts, strict=True)
    ]
    names = ["泽连斯基", "台湾", "马克龙", "苏纳克", "北京"]
    found = corpus(spark, [(None, text) for text in texts], names, partitions, written)
    rows = evidence(found.documents.value, found.texts.value, collect(found.names.value), language("zh")).collect()
    assert {row.name: row.written for row in rows if row.written} == {"泽连斯基": "澤連斯基", "台湾": "臺灣"}
