import functools
import re
import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from crossnym.cli.listing import ResultsFolder
from crossnym.cli.options import Force
from crossnym.cli.out_file import check_replaceable
from crossnym.engine.files import write_whole
from crossnym.errors import InputError, SettingsError

_FORMATS = "csv, xlsx, jsonl, tmx, tbx, muse, deepl, google, solr, elasticsearch or spacy"


def export(
    folder: ResultsFolder,
    format_name: Annotated[
        str | None, Option("--format", metavar="NAME", help=f"{_FORMATS}; --out's extension if not given.")
    ] = None,
    out: Annotated[str | None, Option(metavar="FILE", help="Where to write; standard output if not given.")] = None,
    min_score: Annotated[float | None, Option(metavar="S", help="Leave out pairs that score less.")] = None,
    partial: Annotated[
        bool | None,
        Option(help="Keep pairs of a longer and a shorter form of a name. Translation formats leave them out."),
    ] = None,
    reverse: Annotated[bool, Option("--reverse", help="Swap source and target.")] = False,
    written: Annotated[
        bool, Option("--written", help="Spell each target as the corpus does, such as in traditional characters.")
    ] = False,
    outlet: Annotated[
        list[str] | None,
        Option(
            metavar="NAME", help="Put this outlet's renderings first. May be repeated, or a pattern such as 'bbc*'."
        ),
    ] = None,
    script: Annotated[
        str | None, Option(metavar="NAME", help="`traditional` gives those characters throughout.")
    ] = None,
    ambiguous: Annotated[
        bool, Option("--ambiguous", help="Keep in a glossary the sources that are ambiguous, or ordinary words too.")
    ] = False,
    label: Annotated[
        list[str] | None,
        Option(metavar="TYPE=LABEL", help="spaCy's label for a type, such as LOC=GPE. May be repeated."),
    ] = None,
    force: Force = False,
) -> None:
    """Write a lexicon for a spreadsheet, a translation tool, a search engine or spaCy."""
    from crossnym.output import exports
    from crossnym.output.exports.recognition import is_export
    from crossnym.output.exports.usage import Usage, in_script
    from crossnym.output.layout import RECORD
    from crossnym.output.results import Results, on_this_machine

    results, file = Results(folder), on_this_machine(out) if out else None
    extension = file.suffix.removeprefix(".").lower() if file else ""
    if format_name is None and extension not in exports.FORMATS:
        raise SettingsError(f"Give --format: {_FORMATS}.")
    if file and file.resolve() in [(results.folder / name).resolve() for name in (RECORD, *results.record["files"])]:
        raise InputError(f"{out}: is one of the run's own files. Give --out another name.")
    chosen = (format_name or extension).lower()
    if chosen == "xlsx" and not file and sys.stdout.isatty():
        raise SettingsError("A workbook is not text. Give --out FILE.xlsx.")
    if written and script:
        raise SettingsError("--written and --script both choose the characters. Give one of them.")
    pairs, tags = (
        in_script(results, script)
        if script
        else (results.written_pairs if written else results.pairs, results.languages)
    )
    respelled = (
        names for old, new in zip(results.pairs, pairs, strict=True) for names in zip(old[:2], new[:2], strict=True)
    )
    usage = Usage.of(results, outlet or ()).respelled(dict(respelled))
    labels = _labels(label or [], chosen)
    content, count, left_out = exports.export(
        pairs, tags, chosen, min_score, partial, reverse, usage, ambiguous, labels
    )
    if file:
        named = [*results.record["inputs"].values(), *results.record["settings"].values()]
        is_earlier = functools.partial(is_export, format_name=chosen, results=results)
        inputs = [own for own in named if isinstance(own, str)]
        check_replaceable(file, f"an earlier export as {chosen}", is_earlier, force, inputs)
    _write(content, file)
    print(f"{count:,} pairs written{f' to {out}' if out else ''}.", file=sys.stderr)
    for reason, count in left_out.items():
        print(f"{count:,} left out: {reason}.", file=sys.stderr)
    if advice := exports.FORMATS[chosen].advice:
        print(advice, file=sys.stderr)


def _labels(assignments: list[str], format_name: str) -> dict[str, str]:
    if assignments and format_name != "spacy":
        raise SettingsError("--label is for --format spacy. Leave it out.")
    if wrong := [own for own in assignments if not re.fullmatch(r"(?i)(?:PER|LOC|ORG|ANY)=\w+", own)]:
        raise SettingsError(f"--label {wrong[0]}: write PER, LOC, ORG or ANY and then a label, as in LOC=GPE.")
    return {own[:3].upper(): own[4:] for own in assignments}


def _write(content: bytes, file: Path | None) -> None:
    if file is None:
        sys.stdout.buffer.write(content)
        sys.stdout.flush()
    else:
        write_whole(file, content)
