import pytest

from crossnym.errors import SettingsError
from crossnym.settings.loading import load_settings, parse_file
from docs.settings_table import PAGE, table


def test_later_layers_win_key_by_key():
    stored = parse_file(b"\xef\xbb\xbfblind = true\r\n[holistic]\r\ntop_k = 5\r\ntop_m = 6\r\n", "run.toml")
    settings = load_settings(stored, {"method": "shao"}, assignments=["holistic.top_k=7", "dictionary=2020"])
    assert (settings.blind, settings.method, settings.dictionary) == (True, "shao", "2020")
    assert (settings.holistic.top_k, settings.holistic.top_m) == (7, 6)


def test_a_mapping_may_have_dotted_keys_beside_nested_ones():
    given = {"holistic.top_k": 7, "holistic": {"top_m": 6}, "source": {"columns.text": "page.words"}}
    settings = load_settings(given)
    assert (settings.holistic.top_k, settings.holistic.top_m, settings.source.columns.text) == (7, 6, "page.words")


def test_all_faults_are_reported_in_one_line():
    with pytest.raises(SettingsError) as raised:
        load_settings(assignments=["holistic.topk=5", "threshold=2", "method=best"])
    message = str(raised.value)
    assert "\n" not in message
    assert all(
        part in message for part in ["did you mean holistic.top_k?", "threshold: input should be less", "'best'"]
    )


@pytest.mark.parametrize(
    ("assignments", "cure"),
    [
        (["threshold"], "KEY=VALUE"),
        (["threshold=nan"], "finite"),
        (["format_version=2"], "format_version"),
        (["threshold=0.5", "precision=0.9"], "either precision or threshold"),
        (["method=holistic", "precision=0.9"], "needs the method fused"),
    ],
)
def test_faulty_assignments(assignments, cure):
    with pytest.raises(SettingsError, match=cure):
        load_settings(assignments=assignments)


def test_a_broken_file_is_named():
    with pytest.raises(SettingsError, match=r"run\.toml: not TOML.*line 1"):
        parse_file(b"method = fused", "run.toml")


def test_the_manual_lists_every_setting_as_it_is():
    assert PAGE.read_text(encoding="utf-8").endswith(table())
