import re

import pytest

from tests.upgrades.surface import commands


@pytest.mark.parametrize("command", commands())
def test_h_gives_help_without_python_types(crossnym, command):
    status, text, _ = crossnym(*command.split()[1:], "-h")
    assert status == 0 and text.startswith(f"Usage: {command} ")
    assert not re.findall(r"<[a-z].*?>|[{}]|\b(?:None|TEXT|INTEGER)\b", text)


def test_an_argument_has_one_name_in_the_usage_and_below_it(crossnym):
    _, text, _ = crossnym("train", "transliteration", "-h")
    assert text.startswith("Usage: crossnym train transliteration [OPTIONS] PAIRS...\n")
    assert "\nArguments:\n  PAIRS...  Lists of names" in text and "\n  --out FILE " in text
