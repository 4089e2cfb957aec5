import pytest

from crossnym.corpus.stages.written import written_names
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
    found = corpus(
        spark, [(None, text) for text in texts], ["泽连斯基", "台湾", "马克龙", "苏纳克", "北京"], partitions
    )
    docs = {row.text: row.doc for row in found.documents.value.collect()}
    rows = [(docs[text], text, None if text == old else old) for text, old in zip(texts, WRITTEN, strict=True)]
    stored = spark.createDataFrame(rows, "doc long, text string, written string").repartition(partitions)
    spellings = written_names(found.documents.value, found.names.value, stored).collect()
    assert dict(spellings) == {"泽连斯基": "澤連斯基", "台湾": "臺灣"}
