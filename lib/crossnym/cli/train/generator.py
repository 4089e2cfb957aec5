"""`crossnym train generator`."""

from pathlib import Path
from typing import Annotated

import typer

from crossnym.cli.options import Force
from crossnym.cli.out_file import check_replaceable, model_with
from crossnym.engine.files import write_whole


def generator(
    pairs: Annotated[
        list[Path], typer.Argument(metavar="PAIRS...", help="Lists of English names with their Chinese spellings.")
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The model file to write (.npz).")],
    force: Force = False,
) -> None:
    """Train the model behind `crossnym transliterate` and the `snippets` method."""
    from crossnym.cli.job import check_file
    from crossnym.languages import language
    from crossnym.methods.snippets.model.generator import Generator
    from crossnym.readers.word_lists import read_pairs

    check_replaceable(out, "a model of `train generator`", model_with("trigram_steps"), force, pairs)
    for path in pairs:
        check_file(str(path), "PAIRS")
    known = sorted({pair for path in pairs for pair in read_pairs(path, language("en"), language("zh"))})
    write_whole(out, Generator.train(known).to_bytes())
    print(f"Learned from {len(known):,} pairs: {out}")
