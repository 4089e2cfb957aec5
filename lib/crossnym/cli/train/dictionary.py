"""`crossnym train dictionary`."""

from pathlib import Path
from typing import Annotated

import typer

from crossnym.cli.options import Force, Languages
from crossnym.cli.out_file import check_replaceable, opening_with
from crossnym.engine.files import write_whole
from crossnym.errors import InputError, SettingsError

_HEADER = "source\ttarget\tprobability\n"


def dictionary(
    sentences: Annotated[
        list[Path], typer.Argument(metavar="SENTENCES...", help="Sentences and their translations, a tab between them.")
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The dictionary to write (.tsv).")],
    languages: Languages = "en-zh",
    iterations: Annotated[
        int, typer.Option(min=1, metavar="N", help="Rounds of IBM Model 1, and then of the HMM.")
    ] = 5,
    force: Force = False,
) -> None:
    """Learn words' translations and their probabilities from sentence pairs. Use the result as --dictionary."""
    from crossnym.languages import language
    from crossnym.models.word_alignment import LONGEST_SENTENCE, learn_dictionary
    from crossnym.readers.sentence_pairs import read_sentence_pairs

    if languages.count("-") != 1:
        raise SettingsError(f"--languages: {languages!r} is not two codes. Write them as in en-zh.")
    source, target = map(language, languages.split("-"))
    if out.is_dir() or not out.parent.is_dir() or out.resolve() in {path.resolve() for path in sentences}:
        raise InputError(
            f"{out}: the dictionary cannot be written here. Give --out a new file in a folder that exists."
        )
    check_replaceable(out, "a dictionary of `train dictionary`", opening_with(_HEADER.encode()), force, sentences)
    pairs = [pair for path in sentences for pair in read_sentence_pairs(path, source, target)]
    usable = [pair for pair in pairs if all(0 < len(side) <= LONGEST_SENTENCE for side in pair)]
    if not usable:
        raise InputError(f"{sentences[0]}: no pair has 1 to {LONGEST_SENTENCE} tokens a side. Give one sentence a row.")
    entries = learn_dictionary(usable, source, target, iterations)
    rows = "".join(f"{entry.source}\t{entry.target}\t{entry.weight:.4f}\n" for entry in entries)
    write_whole(out, f"{_HEADER}{rows}".encode())
    print(f"Learned {len(entries):,} entries from {len(usable):,} sentence pairs: {out}")
    if left_out := len(pairs) - len(usable):
        print(f"{left_out:,} pairs were left out for a side that is empty or over {LONGEST_SENTENCE} tokens long.")
