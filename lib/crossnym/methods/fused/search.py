"""Each source looks for its rendering among strings that are too rare, or too plain, to have been taken for names."""

from dataclasses import replace

import pyarrow as pa

from crossnym.corpus.contexts import names_of, vocabulary_of
from crossnym.corpus.finder_recipe import finder_recipe
from crossnym.corpus.names import kept_strings
from crossnym.corpus.reading import texts
from crossnym.corpus.run import Run
from crossnym.engine.lazy import Lazy, derive, size_of
from crossnym.engine.stored import on_driver
from crossnym.methods.fused.gather import Fusion, described, document_pieces, laid, survey
from crossnym.methods.fused.model import offers
from crossnym.methods.fused.model.seeking import Seekers
from crossnym.methods.fused.rounds import Round
from crossnym.methods.fused.stages import brackets, found, sounds


def search(run: Run, fusion: Fusion, first: Round) -> Fusion:
    """Return `fusion` with the found strings added after the target's names, and described as those are."""
    target, offered = fusion.target, _offers(run, fusion, first)
    seen = survey(run, run.target, derive(offers.new_strings, offered, target.inventory), "found")
    strings, listed = derive(offers.attested, seen), size_of(target.inventory)
    annotated, recipe = texts(run, run.target), finder_recipe(run, run.target)
    documents = run.stage(found.link_found, annotated, recipe, kept_strings(run, run.target), strings, listed)
    names = run.stage(found.count_found, documents, names_of(target.corpus), strings, recipe)
    corpus = target.corpus._replace(documents=documents, names=names)
    wider = described(run, run.target, corpus, derive(offers.stacked, target.survey, strings), fusion.common, listed)
    groundwork = laid(run, fusion.source, wider, fusion.common, fusion.entries, fusion.brackets, "found")
    return replace(fusion, target=wider, offers=offered, groundwork=groundwork)


def _offers(run: Run, fusion: Fusion, first: Round) -> Lazy[pa.Table]:
    """Look by sound, in the dictionary, in the aligned articles, in brackets, and by translated words."""
    source, words, model = fusion.source, fusion.common.reference, fusion.transliteration
    vocabulary = vocabulary_of(fusion.target.corpus)
    wanted = derive(offers.unanswered, source.inventory, first.confident)
    nearby = run.stage(
        sounds.nearby_strings, first.aligned, source.corpus.documents, document_pieces(run), wanted, model
    )
    tables = [fusion.offers, derive(offers.in_dictionary, fusion.entries, vocabulary), on_driver(nearby)]
    if fusion.brackets:
        shown = run.stage(brackets.bracketed_strings, fusion.brackets, names_of(source.corpus), model)
        tables.append(derive(offers.in_brackets, on_driver(shown), source.inventory))
    if not run.target.language.spaced:
        seekers = derive(Seekers.of, fusion.groundwork, first.confident, words, fusion.heard, vocabulary)
        tiled = run.stage(found.tiled_strings, texts(run, run.target), finder_recipe(run, run.target), seekers)
        tables.append(on_driver(tiled))
    return derive(offers.united, *tables)
