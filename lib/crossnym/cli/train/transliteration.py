"""`crossnym train transliteration`."""

from pathlib import Path
from typing import Annotated

import typer

from crossnym.cli.options import Force, Languages
from crossnym.cli.out_file import check_replaceable, model_with
from crossnym.engine.files import write_whole
from crossnym.errors import SettingsError


def transliteration(
    pairs: Annotated[
        list[Path], typer.Argument(metavar="PAIRS...", help="Lists of names with their transliterations.")
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The model file to write (.npz).")],
    languages: Languages = "en-zh",
    force: Force = False,
) -> None:
    """Learn how names are spelled in another script. Use the result with --set transliteration_model=FILE."""
    import numpy as np

    from crossnym.cli.job import check_file
    from crossnym.languages import language
    from crossnym.models.transliteration import TransliterationModel
    from crossnym.readers.word_lists import read_pairs

    if languages.count("-") != 1:
        raise SettingsError(f"--languages: {languages!r} is not two codes. Write them as in en-zh.")
    source, target = map(language, languages.split("-"))
    check_replaceable(out, "a model of `train transliteration`", model_with("key_steps"), force, pairs)
    for path in pairs:
        check_file(str(path), "PAIRS")
    known = sorted({pair for path in pairs for pair in read_pairs(path, source, target)})
    model = TransliterationModel.train(known, source, target)
    write_whole(out, model.to_bytes())
    places = np.arange(len(known))
    ratios = model.log_ratio([name for name, _ in known], [name for _, name in known], places, places)
    print(f"Learned from {len(known):,} pairs, of which {np.mean(ratios > 0):.0%} read as transliterations: {out}")
