from crossnym.cli.listing import Name, ResultsFolder, not_found


def explain(folder: ResultsFolder, name: Name) -> None:
    """Show a name's candidates, the share of each signal, the neighbours in support, and example sentences."""
    from crossnym.cli.explaining import show_explanation
    from crossnym.output.explanation import Explainer
    from crossnym.output.layout import ROLES
    from crossnym.output.results import Results

    results = Results(folder)
    explainer = Explainer(results)
    known = {role: dict.fromkeys(explainer.names(role)) for role in ROLES}
    every = [*known["source"], *known["target"]]
    meant = results.spellings(name, every)
    if not meant:
        not_found(explainer.why_no_name(name), name, every)
    for spelling in meant:
        for role in ROLES:
            if spelling in known[role]:
                show_explanation(explainer.explain(role, spelling), results.record)
