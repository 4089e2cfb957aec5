"""`crossnym train tagger`."""

from pathlib import Path
from typing import Annotated

import typer

from crossnym.cli.options import Force
from crossnym.cli.out_file import check_replaceable, model_with
from crossnym.engine.files import write_whole
from crossnym.errors import InputError, SettingsError


def tagger(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="CoNLL files: a word or character and its label on each line."),
    ],
    language: Annotated[str, typer.Option(metavar="CODE", help="en or zh.")],
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="The model to write, for names.source_tagger or names.target_tagger.")
    ],
    name_pairs: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="English-Chinese transliterations, to vary the names; may be repeated."),
    ] = None,
    test: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="A CoNLL file to measure the model on; may be repeated.")
    ] = None,
    force: Force = False,
) -> None:
    """Train the CRF that tags people, places and organisations."""
    from crossnym import languages
    from crossnym.models.names import TAGGER, Recipe, finder, training
    from crossnym.readers.word_lists import read_pairs

    tagged = [code for code in languages.codes() if languages.language(code).data(TAGGER)]
    if language not in tagged:
        raise SettingsError(f"--language: {language!r} has no tagger. Choose from {', '.join(tagged)}.")
    if out.is_dir() or not out.parent.is_dir():
        raise InputError(f"{out}: cannot be written. Give --out a file name in a folder that exists.")
    check_replaceable(
        out, "a model of `train tagger`", model_with("transitions"), force, [*files, *(name_pairs or ()), *(test or ())]
    )
    tongue, both = languages.language(language), [languages.language(code) for code in tagged]
    sentences = [sentence for path in files for sentence in training.read_conll(path, tongue)]
    tests = {path: training.read_conll(path, tongue) for path in test or ()}
    names = [pair[both.index(tongue)] for path in name_pairs or () for pair in read_pairs(path, *both)]
    model = training.train(tongue, sentences, names).to_bytes()
    write_whole(out, model)
    print(f"{out}: trained on {len(sentences):,} sentences")
    for path, held_out in tests.items():
        precision, recall, f1 = training.measure(finder(Recipe(tongue, model)), held_out)
        print(f"{path}: precision {precision:.3f}, recall {recall:.3f}, F1 {f1:.3f}")
