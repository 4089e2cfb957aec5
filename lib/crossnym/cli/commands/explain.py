from typing import Annotated

from typer import Argument

from crossnym.cli.listing import Name, ResultsFolder, not_found


def explain(
    folder: ResultsFolder,
    name: Name,
    target: Annotated[str | None, Argument(metavar="[TARGET]", help="Explain the pair of NAME and this.")] = None,
) -> None:
    """Show a name's candidates, the share of each signal, the neighbours in support, and example sentences."""
    from crossnym.cli.explaining import show_explanation, show_pair
    from crossnym.output.explanation import Explainer
    from crossnym.output.layout import ROLES
    from crossnym.output.results import Results

    results = Results(folder)
    explainer = Explainer(results)
    known = {role: dict.fromkeys(explainer.names(role)) for role in ROLES}
    if target is not None:
        source, rendering = (
            next(iter(results.spellings(own, known[role])), own)
            for role, own in zip(ROLES, (name, target), strict=True)
        )
        show_pair(explainer.explain_pair(source, rendering), results.record)
        return
    every = [*known["source"], *known["target"]]
    meant = results.spellings(name, every)
    if not meant:
        not_found(explainer.why_no_name(name), name, every)
    for spelling in meant:
        for role in ROLES:
            if spelling in known[role]:
                outlets = (
                    explainer.outlets(spelling) if role == "source" else {spelling: results.outlets.get(spelling, {})}
                )
                show_explanation(explainer.explain(role, spelling), results.record, outlets)
