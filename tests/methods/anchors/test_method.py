"""The Spark stages against the paper's four steps, written out with dictionaries."""

import json
from collections import Counter
from math import log, sqrt
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pyarrow as pa
import pytest

from crossnym.api import start_run
from crossnym.corpus.terms import Lexis, Spelled, lexis
from crossnym.engine.lazy import Lazy
from crossnym.errors import InputError, SettingsError
from crossnym.languages import language
from crossnym.methods.anchors import method as anchors
from crossnym.models.terms.units import Units
from crossnym.settings.loading import load_settings, parse_file
from tests.models.planted_names import CYRILLIC

SIZE, REACH, BETA = 12, 2, 1.5
PRESET = Path(__file__).parents[3] / "conf/anchors-paper.toml"
ENGLISH = [f"{'hydr' if at < 2 else 'kw'}{letter}uk" for at, letter in enumerate("bdgklmnprtvz")]
RUSSIAN = [f"{letter}uk".translate(CYRILLIC) for letter in "bdgklmnprtvz"]
DICTIONARY = [*zip(ENGLISH[:9], RUSSIAN, strict=False), (ENGLISH[3], RUSSIAN[4])]


def documents(words, seed):
    """Each word is mostly followed by one of the next two."""
    random = np.random.default_rng(seed)
    walks = np.cumsum(random.choice([1, 2, 7], (30, 20), p=[0.5, 0.4, 0.1]), axis=1) + random.integers(0, SIZE, (30, 1))
    return [[words[at % SIZE] for at in walk] for walk in walks]


SIDES = documents(ENGLISH, 0), documents(RUSSIAN, 1)


@pytest.fixture(scope="module")
def start(spark, tmp_path_factory):
    folder = tmp_path_factory.mktemp("anchors")
    phrases = ["a red wine cellar, the old red wine cellar; red wine; tiny frog of glass"] * 5
    contents = {
        "source.jsonl": [json.dumps({"text": ", ".join(words)}) for words in SIDES[0]],
        "target.jsonl": [json.dumps({"text": ", ".join(words)}) for words in SIDES[1]],
        "phrases.jsonl": [json.dumps({"text": ". ".join(phrases)})],
        "words.tsv": map("\t".join, DICTIONARY),
        "terms.txt": ["source", "Frogs of Glass\tignored", "absent"],
    }
    for name, lines in contents.items():
        (folder / name).write_text("\n".join(lines), encoding="utf-8")
    common = {"languages": "en-ru", "dictionary": str(folder / "words.tsv"), "context": {"window": 2 * REACH}}

    def start(source="source.jsonl", *layers, **own):
        own |= {"terms": str(folder / own["terms"])} if "terms" in own else {}
        settings = load_settings(*layers, common, {"anchors": own})
        return start_run(spark, folder / source, folder / "target.jsonl", str(folder), settings)

    return start


def vectors(texts, anchor_points):
    near = Counter(
        (one, other)
        for text in texts
        for i, one in enumerate(text)
        for j, other in enumerate(text)
        if 0 < abs(i - j) <= REACH
    )
    totals, n, found = Counter(one for one, _ in near.elements()), near.total(), {}
    for (one, other), a in near.items():
        b, c = totals[one] - a, totals[other] - a
        d = n - a - b - c
        if a >= 3 and a * d > b * c:
            added, taken = (sum(x * log(x) for x in xs) for xs in ((a, b, c, d, n), (a + b, a + c, b + d, c + d)))
            found.setdefault(one, {})[other] = added - taken
    for vector in found.values():
        held = len(anchor_points & vector.keys())
        for word in vector:
            vector[word] += BETA if word in anchor_points else -BETA * held / (len(vector) - held)
    return found


def test_the_presets_scores_are_those_of_the_paper(start):
    sources, targets = vectors(SIDES[0], set(ENGLISH[:2])), vectors(SIDES[1], set(RUSSIAN[:2]))
    counts, expected = Counter(word for text in SIDES[1] for word in text), {}
    for source, vector in sources.items():
        translated = Counter()
        for word, translation in DICTIONARY:
            share = counts[translation] / sum(counts[t] for s, t in DICTIONARY if s == word)
            translated[translation] += vector.get(word, 0) * share
        for target, other in targets.items():
            left, right = zip(*((weight, other.get(word, 0)) for word, weight in translated.items()), strict=True)
            if np.dot(left, right) > 0:
                expected[source, target] = np.dot(left, right) / sqrt(np.dot(left, left) * np.dot(right, right))
        for beyond_ten in sorted((pair for pair in expected if pair[0] == source), key=expected.get)[:-10]:
            del expected[beyond_ten]
    mined = anchors.mine(start("source.jsonl", parse_file(PRESET.read_bytes(), str(PRESET)), weight=BETA))
    assert {(row["source"], row["target"]): row["score"] for row in mined.ranked.to_pylist()} == pytest.approx(expected)
    answers = {row["source"]: row["target"] for row in mined.accepted.to_pylist()}
    assert answers == dict(sorted(expected, key=expected.get))  # each source's best comes last


def terms(run):
    units = lexis(run, run.source).units.value
    return {row["name"]: row["count"] for row in units.table.take(units.terms).to_pylist()}


def test_frequent_phrases_are_terms_unless_they_are_fragments(start):
    found = terms(start("phrases.jsonl"))
    assert found == {"red wine": 15, "red wine cellar": 10, "old red wine cellar": 5, "tiny frog": 5, "glass": 5}


def test_listed_terms_are_found_in_any_form_and_absent_ones_are_reported(start):
    run = start("phrases.jsonl", terms="terms.txt")
    assert terms(run) == {"Frogs of Glass": 5}
    assert "1 terms, such as 'absent'" in run.warnings[-1]


def test_transliterations_need_japanese(start):
    with pytest.raises(SettingsError, match="need a Japanese target"):
        anchors.mine(start(points="both"))


def units(*counts):
    return Units(pa.table({"count": [*counts, 1, 1, 1]}), np.arange(len(counts)))  # the last three are no terms


@pytest.mark.parametrize(
    ("source", "target", "given", "chosen"),
    [
        (units(5, 51, 60), units(51), {}, (3, 8)),
        (units(5, 50, 9000), units(51), {}, (1, 2)),
        (units(51), units(5), {}, (1, 2)),
        (units(51), units(51), {"min_cooccurrence": 2}, (2, 8)),
        (units(5), units(5), {"weight": 8}, (1, 8)),
    ],
)
def test_the_papers_limit_and_beta_hold_only_where_both_sides_terms_are_frequent(source, target, given, chosen):
    run = SimpleNamespace(settings=load_settings({"anchors": given}))
    assert anchors.measures(run, source, target) == ("log-likelihood", "jaccard", *chosen)


def test_too_few_loan_words_are_a_warning_unless_transliterations_were_asked_for():
    def points(asked):
        source, target = (SimpleNamespace(language=language(code)) for code in ("ru", "ja"))
        settings = load_settings({"languages": "ru-ja", "anchors": {"points": asked}})
        run = SimpleNamespace(
            settings=settings, source=source, target=target, sides=(source, target), warn=warnings.append
        )
        side = Lexis(None, None, Lazy("", lambda: Spelled([], [])))
        return anchors.anchor_points(run, side, side, None)

    warnings = []
    assert points(None) == []
    assert "0 katakana words" in warnings[0]
    with pytest.raises(InputError, match="0 katakana words"):
        points("transliterations")
