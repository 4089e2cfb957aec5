from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from crossnym.cli.listing import ResultsFolder, not_found, show_rows
from crossnym.errors import SettingsError


def lookup(
    folder: ResultsFolder,
    name: Annotated[str | None, Argument(metavar="[NAME]", help="A name in either language.")] = None,
    names: Annotated[
        Path | None, Option("--list", metavar="FILE", help="Many names: one a line, or a column of a word list.")
    ] = None,
) -> None:
    """Look a name up in a lexicon, in either direction, or answer a whole list."""
    from crossnym.output.layout import LEXICON_COLUMNS
    from crossnym.output.results import Results

    if (name is None) == (names is None):
        raise SettingsError("Give either a name or --list FILE.")
    results = Results(folder)
    if name is None:
        assert names
        from crossnym.languages import language
        from crossnym.output.lexicon_text import Pair
        from crossnym.readers.name_lists import read_names
        from crossnym.screening.answers import answers

        queries = read_names(names, *map(language, results.languages))
        found = zip(queries, answers(results, queries), strict=True)
        blank = [((None,) * len(Pair._fields), None)]
        show_rows(
            ["query", *Pair._fields, "match"],
            ([query, *row, match] for query, own in found for row, match in own or blank),
        )
        return
    known = [side for pair in results.pairs for side in (pair.source, pair.target)]
    meant = set(results.spellings(name, known))
    if not meant:
        not_found(f"“{name}” is not in the lexicon; `crossnym explain` shows its candidates, if any.", name, known)
    rows = [pair for pair in results.pairs if pair.source in meant or pair.target in meant]
    show_rows(LEXICON_COLUMNS, ([*pair[:3], f"{pair.score:.3f}", *pair[4:7]] for pair in rows))
