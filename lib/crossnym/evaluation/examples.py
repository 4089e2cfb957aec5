"""A run's candidates with the labels that gold lists and decisions give them, to fit the ranker on."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from crossnym.corpus.resources import user_file
from crossnym.corpus.run import Run
from crossnym.engine.stored import on_driver
from crossnym.errors import InputError
from crossnym.evaluation.metrics import is_right, source_key
from crossnym.methods.fused.method import scored
from crossnym.methods.fused.ranker.rankers import Rankers
from crossnym.methods.fused.ranker.training import (
    Examples,
    Label,
    fitted_name_weights,
    fitted_ranker,
    fitted_type_weights,
)
from crossnym.methods.fused.rounds import rankers, variant_of
from crossnym.methods.fused.signals import LATE_MEASURES
from crossnym.methods.fused.turning import as_mined
from crossnym.readers.decisions import read_review
from crossnym.readers.word_lists import GoldName, read_gold

Labeller = Callable[[str, str], Label | None]


def labeller(gold: Sequence[GoldName], decisions: Sequence[tuple[str, str, bool]] = ()) -> Labeller:
    """A gold name's other candidates are wrong. A decision speaks of one pair only, and not of its extent."""
    names = {source_key(name.source): name for name in gold}
    decided = {(source, target): Label(verdict, None) for source, target, verdict in decisions}

    def label(source: str, target: str) -> Label | None:
        if (source, target) in decided or (name := names.get(source_key(source))) is None:
            return decided.get((source, target))
        return Label(is_right(name, target, "fuzzy"), is_right(name, target, "exact"), name.type)

    return label


def examples_of(run: Run, label: Labeller) -> tuple[str, Examples]:
    """Return the ranker's variant that a run uses, and the candidates of its last round."""
    if (own := as_mined(run)) is not run:
        return examples_of(own, lambda source, target: label(target, source))
    last = scored(run)
    support = on_driver(last.support["pairs"], "source", "target", *LATE_MEASURES).value
    measures = on_driver(last.measures).value.sort_by([("source", "ascending"), ("target", "ascending")])
    found = Examples(measures, support, last.pairing.source.inventory.value, last.pairing.target.inventory.value, label)
    return variant_of(run), found


def retrained(runs: Mapping[str, Run], gold: str | None, decisions: str | None) -> tuple[Rankers, int, int]:
    """Move the first run's ranker toward the labels, in each variant that the runs use. Count right and wrong pairs."""
    by_variant = defaultdict(list)
    for folder, run in runs.items():
        if run.settings.method != "fused":
            raise InputError(f"{folder}: was mined by {run.settings.method}, which has no ranker. Mine it with fused.")
        names = user_file(run, gold, read_gold).value if gold else ()
        decided = user_file(run, decisions, read_review).value.decisions if decisions else ()
        used, examples = examples_of(run, labeller(names, decided))
        by_variant[used].append(examples)
    start, every = rankers(next(iter(runs.values()))), [own for some in by_variant.values() for own in some]
    right, labelled = sum(int(own.same.sum()) for own in every), sum(len(own.same) for own in every)
    if not labelled:
        raise InputError(f"{gold or decisions}: names no candidate of these runs. Give labels for their own names.")
    moved = {name: fitted_ranker(some, start.variants[name]) for name, some in by_variant.items()}
    weights = fitted_type_weights(every, start.types), fitted_name_weights(every, start.names)
    return Rankers({**start.variants, **moved}, *weights), right, labelled - right
