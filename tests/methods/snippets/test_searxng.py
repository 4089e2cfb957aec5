import pytest

from crossnym.engine.files import Files
from crossnym.errors import SettingsError, SetupError
from crossnym.methods.snippets.searxng import SearXNG
from tests.methods.snippets.search_server import search_server


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with search_server([f"第{number}页 Tarvin" for number in range(5)]) as started:
        yield started


@pytest.fixture
def pauses():
    return []


@pytest.fixture
def client(spark, tmp_path, server, pauses):
    def make(url=server.url, per_minute=1e9, timeout=20):
        return SearXNG(url, Files(spark), str(tmp_path), per_minute, timeout, pauses.append)

    return make


def test_pages_are_read_until_enough_or_the_end_and_then_come_from_the_cache(client, server):
    assert len(client().search(["Tarvin"], "zh", 3)) == 3
    assert [request["pageno"] for request in server.requests] == ["1", "2"]
    assert list(client().search(["Tarvin"], "zh", 100).values()) == [f"新闻\n{page}" for page in server.pages]
    assert [request["pageno"] for request in server.requests] == ["1", "2", "3", "4"]
    assert {(r["path"], r["format"], r["language"]) for r in server.requests} == {("/search", "json", "zh")}


def test_a_name_is_never_query_syntax(client, server):
    client().search(['Panic! !!g :fr <3 -at "the" O\'Neil-Ray', "塔"], "zh", 5)
    assert server.requests[0]["q"] == '"Panic g fr 3 at the O\'Neil-Ray" "塔"'
    assert client().search(["!!!"], "zh", 5) == {} and len(server.requests) == 1


def test_requests_keep_their_distance(client, pauses):
    client(per_minute=0.001).search(["Tarvin"], "zh", 3)
    assert pauses == pytest.approx([0, 60_000], rel=0.01)


def test_a_busy_server_is_asked_again_ever_later(client, server, pauses):
    server.script = [(503, {}, ""), (429, {"Retry-After": "30"}, ""), (502, {}, "")]
    assert len(client().search(["Tarvin"], "zh", 2)) == 2
    assert pauses == [0, 2, 30, 8]


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ([(403, {}, "")], "search.formats"),
        ([(429, {}, "")] * 4, "limiter refuses programs.*pass_ip"),
        ([(302, {"Location": "/elsewhere"}, "")], "HTTP 302"),
        ([(200, {}, "<html>")], "not SearXNG's JSON"),
        ([(200, {}, '{"results": [1]}')], "not SearXNG's JSON"),
        ([(500, {}, "")] * 4, r"no answer in 4 attempts \(HTTP 500\)"),
    ],
)
def test_faults_name_their_cure_and_not_the_password(client, server, script, message):
    server.script = list(script)
    with pytest.raises(SetupError, match=message) as fault:
        client(server.url.replace("//", "//ann:s3cret@") + "/search/").search(["Tarvin"], "zh", 2)
    assert "s3cret" not in str(fault.value)
    assert [request["authorization"] for request in server.requests] == ["Basic YW5uOnMzY3JldA=="] * len(script)


def test_a_silent_server_times_out(client, server):
    server.script = [(None, {}, "")] * 4
    with pytest.raises(SetupError, match="timed out"):
        client(timeout=0.05).search(["Tarvin"], "zh", 2)


def test_an_empty_reply_from_failing_engines_is_reported_and_not_cached(client, server):
    server.failures, searching = [["bing", "CAPTCHA"]], client()
    assert len(searching.search(["Tarvin"], "zh", 2)) == 2
    assert searching.failed_engines == {"bing": "CAPTCHA"}
    with pytest.raises(SetupError, match=r"keep failing \(bing: CAPTCHA\)"):
        for _ in range(10):
            assert searching.search(["Nobody"], "zh", 2) == {}
    assert len(server.requests) == 11


def test_a_later_page_that_failing_engines_left_empty_is_asked_for_again(client, server):
    assert len(client().search(["Tarvin"], "zh", 2)) == 2
    server.script = [(200, {}, '{"results": [], "unresponsive_engines": [["bing", "timeout"]]}')]
    assert len(client().search(["Tarvin"], "zh", 100)) == 2
    assert len(client().search(["Tarvin"], "zh", 100)) == 5


@pytest.mark.parametrize("url", ["", "searx", "ftp://127.0.0.1", "http://", "http://127.0.0.1:port"])
def test_what_is_no_address_is_refused(client, url):
    with pytest.raises(SettingsError, match=r"snippets\.endpoint"):
        client(url)


def test_a_reply_that_some_engines_did_not_give_is_not_kept(client, server):
    server.script = [(200, {}, '{"results": [{"url": "other"}], "unresponsive_engines": [["bing", "timeout"]]}')]
    assert list(client().search(["Tarvin"], "zh", 1)) == ["other"]
    assert list(client().search(["Tarvin"], "zh", 1)) == ["page-0"]
