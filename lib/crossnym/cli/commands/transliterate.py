"""`crossnym transliterate`."""

from pathlib import Path
from typing import Annotated

import typer

from crossnym.errors import InputError

_LONGEST_NAME = 200


def transliterate(
    name: Annotated[list[str], typer.Argument(metavar="NAME...", help="A name in Latin letters.")],
    top: Annotated[int, typer.Option(min=1, max=200, metavar="N", help="How many spellings to print.")] = 5,
    model: Annotated[Path | None, typer.Option(metavar="FILE", help="A model from `crossnym train generator`.")] = None,
) -> None:
    """Guess how a foreign name is spelled in Chinese, from its letters alone, with each guess's probability."""
    from crossnym.methods.snippets.model.generator import SHIPPED, Generator

    whole = " ".join(name)
    if len(whole) > _LONGEST_NAME:
        raise InputError(f"The name has {len(whole):,} characters. Give one name of at most {_LONGEST_NAME}.")
    spellings = Generator.load(model or SHIPPED).best(whole, top)
    if not spellings:
        raise InputError(f"{whole!r} has no letters to go by. Give a name in Latin letters.")
    for spelling, probability in spellings:
        print(f"{spelling}\t{probability:.3g}")
