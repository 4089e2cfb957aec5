import pyarrow as pa

from crossnym.output.lexicon import lexicon_table


def test_of_equally_sure_renderings_the_commoner_comes_first():
    rows = {"target": ["世界种子联盟", "种联", "种子联盟"], "score": [1.0, 1.0, 0.95], "target_count": [5, 40, 90]}
    table = lexicon_table(pa.table(rows | {"source": ["WSA"] * 3, "type": ["ORG"] * 3, "source_count": [9] * 3}))
    assert table["target"].to_pylist() == ["种联", "世界种子联盟", "种子联盟"]
