"""Each source looks for its rendering among strings that are too rare, or too plain, to have been taken for names."""

import pyarrow as pa

from crossnym.corpus.contexts import names_of, vocabulary_of
from crossnym.corpus.finder_recipe import finder_recipe
from crossnym.corpus.run import Run
from crossnym.engine.lazy import Lazy, derive, size_of
from crossnym.engine.stored import Table, on_driver
from crossnym.methods.fused.candidates.by_dictionary import in_dictionary
from crossnym.methods.fused.candidates.by_sound import unanswered
from crossnym.methods.fused.candidates.by_words import WordSearch
from crossnym.methods.fused.candidates.feedback import Confident
from crossnym.methods.fused.candidates.found_strings import as_found, new_strings, stacked, united
from crossnym.methods.fused.describe import Sounds, both_sides, described, entries
from crossnym.methods.fused.entities.synonyms import may_be_untranslated
from crossnym.methods.fused.rounds import Pairing
from crossnym.methods.fused.sides.both_sides import BothSides
from crossnym.methods.fused.stages.search import Search, link_found, search_strings


def with_found_strings(
    run: Run, pairing: Pairing, sounds: Sounds, aligned: Table, confident: Lazy[Confident]
) -> Pairing:
    """Search, number the found strings after the target's names, and describe the target with them."""
    source, target, sides, shared, _ = pairing
    corpus, recipe, vocabulary = target.corpus, finder_recipe(run, run.target), vocabulary_of(target.corpus)
    by_words = derive(WordSearch.of, sides, confident, shared.dictionary, sounds.heard, vocabulary)
    search = derive(
        Search, source.inventory, derive(unanswered, source.inventory, confident), by_words, shared.transliteration
    )
    in_text = run.stage(
        search_strings, source.corpus.documents, corpus.texts, sounds.pieces, aligned, shared.brackets, recipe, search
    )
    listed = derive(in_dictionary, entries(run, source, shared), vocabulary)
    found = derive(united, pairing.found, on_driver(in_text), listed, derive(_own_spellings, sides))

    strings = derive(new_strings, found, source.inventory, target.inventory)
    linked = run.stage_tables(
        link_found, corpus.texts, recipe, target.names.kept, names_of(corpus), strings, derive(_scale, sides)
    )
    corpus = corpus._replace(documents=linked["documents"], names=linked["names"])
    names = target.names._replace(
        corpus=corpus, survey=derive(stacked, target.names.survey, on_driver(linked["survey"]))
    )
    wider = described(run, run.target, names, shared, listed=size_of(target.inventory))
    return Pairing(source, wider, both_sides(run, source, wider, shared, "found"), shared, found)


def _scale(sides: BothSides) -> float:
    return float(sides.target.column("count").sum() / max(sides.source.column("count").sum(), 1))


def _own_spellings(sides: BothSides) -> pa.Table:
    return as_found(
        [(i, sides.source.names[i]) for i in may_be_untranslated(sides.source, sides.untranslated).tolist()]
    )
