"""The `crossnym` program."""

import importlib
import pkgutil
import sys
from collections.abc import Sequence
from types import ModuleType
from typing import Annotated

import typer

from crossnym import __version__
from crossnym.cli import commands, train
from crossnym.cli.ending import whole_output
from crossnym.cli.help import PlainCommand
from crossnym.engine.redaction import redact
from crossnym.errors import CrossnymError

_HELP_WIDTH = 120  # columns, if the terminal has them


def _group(package: ModuleType, summary: str) -> typer.Typer:
    group = typer.Typer(
        help=summary,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,  # rich help gives every flag a value, <bool>
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": _HELP_WIDTH},
    )
    for found in pkgutil.iter_modules(package.__path__):
        module = importlib.import_module(f"{package.__name__}.{found.name}")
        command = getattr(module, found.name)
        group.command(found.name.replace("_", "-"), cls=PlainCommand, short_help=command.__doc__)(command)
    return group


def _show_version(asked: bool) -> None:
    if asked:
        print(f"crossnym {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Print the version.")] = False,
) -> None:
    """Mine translations of names from comparable corpora."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command. A fault that the user can mend ends in its message alone, and exit status 2."""
    app = _group(commands, "Mine translations of names from comparable corpora.")
    app.callback()(_options)
    app.add_typer(_group(train, "Train a model on your own data."), name="train")
    try:
        with whole_output():
            app(args=arguments, prog_name="crossnym")
    except CrossnymError as error:
        print(f"crossnym: {redact(str(error))}", file=sys.stderr)
        sys.exit(2)
