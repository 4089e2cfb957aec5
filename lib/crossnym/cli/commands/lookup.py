from crossnym.cli.listing import Name, ResultsFolder, not_found, show_rows


def lookup(folder: ResultsFolder, name: Name) -> None:
    """Look a name up in a lexicon, in either direction."""
    from crossnym.output.layout import LEXICON_COLUMNS
    from crossnym.output.results import Results

    results = Results(folder)
    known = [side for pair in results.pairs for side in (pair.source, pair.target)]
    meant = set(results.spellings(name, known))
    if not meant:
        not_found(f"“{name}” is not in the lexicon; `crossnym explain` shows its candidates, if any.", name, known)
    rows = [pair for pair in results.pairs if pair.source in meant or pair.target in meant]
    show_rows(LEXICON_COLUMNS, ([*pair[:3], f"{pair.score:.3f}", *pair[4:7]] for pair in rows))
