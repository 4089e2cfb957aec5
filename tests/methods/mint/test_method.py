"""Twelve stories told in both languages, each with its own words and one name."""

import json
from types import SimpleNamespace

import numpy as np
import pyarrow as pa
import pytest

from crossnym.api import start_run
from crossnym.engine.lazy import Lazy
from crossnym.errors import SettingsError
from crossnym.methods.mint import method as mint
from crossnym.methods.mint.model.article_similarity import chance_score
from crossnym.methods.mint.stages.equivalents import best_sounding
from crossnym.methods.mint.stages.random_articles import mismatched_articles
from crossnym.methods.mint.word_bags import Bags
from crossnym.settings.loading import load_settings
from tests.models.planted_names import CYRILLIC, invented, transliterated

STORIES = 12
NAMES = [name.title() for name in invented(STORIES, 1)]
EXPECTED = {name: name.lower().translate(CYRILLIC).title() for name in NAMES}
WORDS = list(
    zip(invented(4 * STORIES, 2), (word.translate(CYRILLIC) for word in invented(4 * STORIES, 3)), strict=True)
)


def write_lines(path, lines):
    path.write_text("".join(line + "\n" for line in lines), encoding="utf-8")
    return str(path)


@pytest.fixture(scope="module")
def start(spark, tmp_path_factory):
    folder = tmp_path_factory.mktemp("mint")

    def story(side, number, day):
        words, name = " ".join(pair[side] for pair in WORDS[4 * number :][:4]), NAMES[number]
        text = f"Вчера {EXPECTED[name]} {words}." if side else f"The {words} of {name} was in the news."
        return {
            "id": f"{'st'[side]}{number}",
            "pair_id": str(number),
            "date": day and f"2020-01-{day:02}",
            "text": text,
        }

    # Story 0 is undated in the source, story 1 in the target, and story 2 is told too late for the window.
    source_days, target_days = [None, *range(3, 25, 2)], [1, None, 28, *range(7, 25, 2)]
    corpora = [
        write_lines(folder / f"{side}.jsonl", (json.dumps(story(side, *told)) for told in enumerate(days)))
        for side, days in enumerate((source_days, target_days))
    ]
    settings = {
        "languages": "en-ru",
        "dictionary": write_lines(folder / "words.tsv", map("\t".join, WORDS)),
        "name_pairs": write_lines(folder / "names.tsv", map("\t".join, transliterated(1500, 4))),
    }
    return lambda **changes: start_run(spark, *corpora, str(folder), load_settings(settings, changes))


def accepted(mined):
    return {row["source"]: row["target"] for row in mined.accepted.to_pylist()}


def test_similar_articles_are_found_inside_the_window_and_their_names_mined(start):
    run = start()
    mined = mint.mine(run)
    pairs = {(row["source_id"], row["target_id"], row["rank"]) for row in run.tables["article_pairs"].to_pylist()}
    assert pairs == {(f"s{number}", f"t{number}", 1) for number in range(STORIES) if number != 2}
    assert accepted(mined) == {name: EXPECTED[name] for name in NAMES if name != NAMES[2]}
    assert set(mined.accepted["source_count"].to_pylist()) == {1}


def test_a_given_pairing_needs_no_dictionary_and_no_window(start):
    run = start(dictionary=None, mint={"candidates": "paired"})
    mint.article_pairs(run)
    pairs = {(row["source_id"], row["target_id"]) for row in run.tables["article_pairs"].to_pylist()}
    assert pairs == {(f"s{number}", f"t{number}") for number in range(STORIES)}


def test_no_article_pair_reaching_alpha_gives_a_warning_and_an_empty_lexicon(start):
    run = start(mint={"min_similarity": 50})
    assert accepted(mint.mine(run)) == {}
    assert "lower mint.min_similarity" in run.warnings[-1]


def test_co_ranking_scores_a_name_and_its_rendering_on_the_same_day_as_1(start):
    rows = mint.mine(start(mint={"candidates": "co-ranking", "model": "whmm"})).accepted.to_pylist()
    assert {row["source"]: row["target"] for row in rows if row["score"] > 0.999} == {n: EXPECTED[n] for n in NAMES[3:]}


def test_a_word_that_wins_as_often_in_random_articles_is_not_mined(start):
    def bags(*names):
        return Bags(None, Lazy("", lambda: pa.table({"name": names, "count": [1] * len(names), "type": names})))

    similar = pa.table({"source": [0, 0, 1], "target": [0, 1, 1], "score": [0.9, 0.99, 0.99], "votes": [2.0, 0, 3]})
    run, words = start(), (bags("a", "b"), bags("x", "y"))
    assert accepted(mint.by_votes(run, similar, similar[2:], *words)) == {"a": "x"}
    assert accepted(mint.by_votes(run, similar, similar, *words)) == {}
    assert "Raise mint.chance" in run.warnings[-1]


def test_alpha_is_a_quantile_of_the_scores_without_each_sources_best():
    assert chance_score(np.array([[2.0, 100.0, 4.0, 6.0]]), 1, 0.25) == 5  # of 2, 4 and 6
    assert chance_score(np.array([[2.0]]), 1, 0.25) == 0


def test_no_source_keeps_its_own_article_among_the_random_ones():
    pairs = pa.table({"source_doc": [1, 2, 3, 4], "target_doc": [5, 6, 5, 8], "rank": [1] * 4})
    found = mismatched_articles.function(pairs)
    assert (found["source_doc"].tolist(), found["target_doc"].tolist()) == ([2, 4], [8, 6])


def test_a_word_scores_the_better_of_itself_and_its_stem():
    model = SimpleNamespace(log_odds=lambda names, words: -np.abs(np.diff(words.offsets)[None] - 3.0))
    [best] = best_sounding(model, ["abc"], ["abcd", "abcdef"], 2, ["a", "abc"])
    assert (best["column"].tolist(), best["score"]) == ([1, 0], pytest.approx([1 / 2, 1 / (1 + np.e)]))


def test_name_pairs_are_asked_for_before_any_stage(start):
    with pytest.raises(SettingsError, match="Pass --name-pairs"):
        mint.mine(start(name_pairs=None))
