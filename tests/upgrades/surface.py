"""What users of the crossnym on the path can depend on. Run as a script, it prints that as JSON."""

import inspect
import json
import sys
import typing
from unittest import mock

import typer

import crossnym
from crossnym.cli.app import main
from crossnym.output.exports import FORMATS
from crossnym.settings.loading import described


def functions():
    """Return each public name's arguments, in order, with their defaults."""
    found = {name: getattr(crossnym, name) for name in crossnym.__all__}
    return {
        name: [[one.name, one.kind.name, None if one.default is one.empty else repr(one.default)] for one in taken]
        for name, value in found.items()
        for taken in [inspect.signature(value).parameters.values() if inspect.isfunction(value) else ()]
    }


def commands():
    """Return each command's options by their flags, and its arguments by their place."""
    with mock.patch.object(typer.Typer, "__call__", autospec=True) as started:
        main([])
    return dict(_below("crossnym", typer.main.get_command(started.call_args.args[0])))


def _below(name, command):
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    options = {flag: one for one in command.params if one not in arguments for flag in one.opts + one.secondary_opts}
    named = {f"argument {place}": one for place, one in enumerate(arguments, 1)} | options
    yield name, {key: _shape(one) for key, one in named.items()}
    for word, inner in getattr(command, "commands", {}).items():
        yield from _below(f"{name} {word}", inner)


def _shape(parameter):
    many = parameter.multiple or parameter.nargs != 1
    takes = "nothing" if getattr(parameter, "is_flag", False) else "values" if many else "a value"
    return {"takes": takes, "required": parameter.required, "default": parameter.default}


def settings():
    """Return each key's default, and its choices if it has a fixed few."""
    defaults, found = crossnym.Settings().model_dump(mode="json"), {}
    for key, field in described():
        value = defaults
        for part in key.split("."):
            value = value[part]
        found[key] = {"default": value, "choices": list(_choices(field.annotation))}
    return found


def _choices(annotation):
    for inner in () if typing.get_origin(annotation) is dict else typing.get_args(annotation):
        yield from [inner] if typing.get_origin(annotation) is typing.Literal else _choices(inner)


if __name__ == "__main__":
    surface = {"functions": functions(), "commands": commands(), "settings": settings(), "exports": list(FORMATS)}
    json.dump(surface, sys.stdout)
