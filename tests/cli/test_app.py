import pytest

from tests.upgrades.surface import commands


@pytest.mark.parametrize("command", commands())
def test_h_gives_help_in_which_no_flag_takes_a_value(crossnym, command):
    status, text, _ = crossnym(*command.split()[1:], "-h")
    assert status == 0 and text.startswith(f"Usage: {command} ") and "<bool>" not in text
