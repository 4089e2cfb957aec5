import pytest

from crossnym.engine.redaction import redact


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("https://ann:pw@host/search", "https://***@host/search"),
        ("https://token@host", "https://***@host"),
        ("s3a://KEY:se/cr@et+@bucket/news", "s3a://***@bucket/news"),
        ("http://host/?q=x&api_key=1&X-Amz-Signature=2#top", "http://host/?q=x&api_key=***&X-Amz-Signature=***#top"),
        ("jdbc:sqlserver://host;user=a;Password=b", "jdbc:sqlserver://host;user=a;Password=***"),
        ("a ftp://a:b@c, then ftp://d:e@f failed", "a ftp://***@c, then ftp://***@f failed"),
        ("hdfs://namenode:8020/user/ann@EXAMPLE.ORG/news", None),
        ("abfss://news@lake.dfs.core.windows.net/en/a@b", None),
        ("wasbs://news@lake.blob.core.windows.net?sig=1", "wasbs://news@lake.blob.core.windows.net?sig=***"),
        ("abfss://ann:pw@lake.dfs.core.windows.net/en", "abfss://***@lake.dfs.core.windows.net/en"),
        ("file:///data/a@b/key=1", None),
        ("write to ann@example.org?key=1", None),
    ],
)
def test_only_credentials_are_hidden(text, expected):
    assert redact(text) == (expected or text)


def test_nested_data_is_searched():
    assert redact({"a": [("http://u:p@h", 1)], "http://u:p@h": None}) == {
        "a": [["http://***@h", 1]],
        "http://***@h": None,
    }
