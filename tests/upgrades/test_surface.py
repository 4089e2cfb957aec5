"""Whatever a user could write against a release still means the same. There may be more of everything."""

from crossnym.output.exports import FORMATS
from crossnym.settings.loading import load_settings
from tests.upgrades import surface


def test_functions_keep_their_arguments_and_need_no_more(released):
    now = surface.functions()
    for name, arguments in released["functions"].items():
        assert now[name][: len(arguments)] == arguments
        assert all(default is not None for _, _, default in now[name][len(arguments) :]), name


def test_commands_keep_their_options_and_need_no_more(released):
    now = surface.commands()
    for command, options in released["commands"].items():
        for flag, shape in options.items():
            found = now[command][flag]
            assert (found["takes"], found["default"]) == (shape["takes"], shape["default"]), f"{command} {flag}"
        required = {flag for flag, shape in now[command].items() if shape["required"]}
        assert required <= {flag for flag, shape in options.items() if shape["required"]}, command


def test_every_setting_still_takes_its_old_default_and_its_old_choices(released):
    for key, setting in released["settings"].items():
        for value in (setting["default"], *setting["choices"]):
            nested = value
            for part in reversed(key.split(".")):
                nested = {part: nested}
            found = load_settings(nested).model_dump(mode="json")
            for part in key.split("."):
                found = found[part]
            assert found == value, key


def test_every_export_format_remains(released):
    assert set(released["exports"]) <= set(FORMATS)
