"""Training a tagger on CoNLL files, and measuring one."""

import gzip
import itertools
import random
import tempfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pycrfsuite

from crossnym.errors import InputError
from crossnym.languages import Language
from crossnym.models.names import Recipe
from crossnym.models.names import finder as finder_of
from crossnym.models.names.base import Finder
from crossnym.models.names.tagger import SIZE, WINDOW, Tagger
from crossnym.models.names.tokens import LABELS, START, TYPES, Span, Spans, Tokens

_TYPES = {"PER": "PER", "PERSON": "PER", "LOC": "LOC", "LOCATION": "LOC", "GPE": "LOC", "FAC": "LOC"}
_TYPES |= {"ORG": "ORG", "ORGANIZATION": "ORG", "ORGANISATION": "ORG"}
_CLITICS = ("'s", "n't")
_SENTENCES_IN_A_LINE = 3
_FAR_FEATURES = 3
_BOLDNESS = 1.0
"""Taken from the score of "no name": the corpus can outvote a wrong mention, but not supply a missing one."""
_PARAMETERS = {"c1": 0.05, "c2": 1.0, "max_iterations": 80, "feature.possible_transitions": True}


class Sentence(NamedTuple):
    text: str
    spans: list[Span]


def read_conll(path: Path, language: Language) -> list[Sentence]:
    """Read a word or character and its BIO or BIOES label from each line. Types other than ours count as no name."""
    try:
        content = path.read_bytes()
        lines = (gzip.decompress(content) if content[:2] == b"\x1f\x8b" else content).decode("utf-8-sig").split("\n")
    except (OSError, EOFError, zlib.error, UnicodeDecodeError) as error:
        raise InputError(f"{path}: cannot be read ({error}). Give a CoNLL file in UTF-8, plain or gzip.") from error
    sentences, text, spans = [], "", list[Span]()
    previous = "O"
    for number, line in enumerate([*lines, ""], 1):
        columns = line.split()
        if not columns or columns[0] == "-DOCSTART-":
            if text:
                # The dot of a name is only recognised between its neighbours.
                whole = language.normalise(text)
                sentences.append(Sentence(whole if len(whole) == len(text) else text, spans))
            text, spans, previous = "", [], "O"
        elif columns != ["O"] and not line.startswith("# "):
            edge, _, kind = columns[-1].partition("-")
            if len(columns) < 2 or not (columns[-1] == "O" or (edge in tuple("BIESLUM") and kind)):
                raise InputError(f"{path}, line {number}: expected a word and then a label such as O or B-PER.")
            word = language.normalise(columns[0])
            text += language.spacing.gap * (bool(text) and word not in _CLITICS) + word
            if kind.upper() in _TYPES:
                continues = edge in "IELM" and previous[0] in "BIM" and previous[2:] == kind
                spans.append((spans.pop()[0] if continues else len(text) - len(word), len(text), _TYPES[kind.upper()]))
            previous = columns[-1]
    if not any(sentence.spans for sentence in sentences):
        raise InputError(f"{path}: no PER, LOC or ORG labels in the last column. Give a CoNLL file that has some.")
    return sentences


def train(language: Language, sentences: Sequence[Sentence], names: Sequence[str] = ()) -> Tagger:
    """Fit a CRF to the sentences, and to copies of them in which people and places are swapped for `names`."""
    words = [word for sentence in sentences for word in language.tokenise(sentence.text)]
    shipped = finder_of(Recipe.shipped(language))
    word_facts = shipped.learn_word_facts(words, names) or shipped.word_facts
    finder = language.finder(Tagger(language.code, word_facts))
    chance = random.Random(0)
    examples = [*sentences, *(_swapped(language, sentences, names, chance) if names else ())]
    chance.shuffle(examples)
    tokens = _labelled(finder, examples)
    # crfsuite is given numbers, since it cannot hand back every string that a feature may hold.
    numbers: dict[str, int] = {}
    features = [[numbers.setdefault(name, len(numbers)) for name in finder.features(word)] for word in tokens.words]
    placed = [
        [[f"{place} {feature}" for feature in own[: _FAR_FEATURES if abs(offset) > 1 else None]] for own in features]
        for place, offset in enumerate(WINDOW)
    ]
    trainer = pycrfsuite.Trainer(params=_PARAMETERS, verbose=False)
    # Most sentences of real text follow another in their line, so most breaks between them are taken out.
    bounds = [*tokens.breaks[:-1:_SENTENCES_IN_A_LINE], tokens.breaks[-1]]
    for before, after in itertools.pairwise(bounds):
        at = before + np.flatnonzero(tokens.ids[before:after])
        ids = [0, 0, *tokens.ids[at].tolist(), 0, 0]
        items = [[f for place, own in enumerate(placed) for f in own[ids[i + place]]] for i in range(len(at))]
        trainer.append(items, [LABELS[label] for label in tokens.labels[at]])
    with tempfile.TemporaryDirectory(prefix="crossnym-") as folder:
        trainer.train(f"{folder}/model")
        with pycrfsuite.Tagger().open(f"{folder}/model") as trained:
            learned = trained.info()
    named = list(numbers)
    rows = {name: row for row, name in enumerate(sorted({named[int(key[2:])] for key, _ in learned.state_features}))}
    weights, transitions = np.zeros((len(rows), len(WINDOW), SIZE), np.float32), np.zeros((SIZE, SIZE), np.float32)
    for (key, label), weight in learned.state_features.items():
        weights[rows[named[int(key[2:])]], int(key[0]), LABELS.index(label)] = weight
    for (previous, label), weight in learned.transitions.items():
        transitions[LABELS.index(previous), LABELS.index(label)] = weight
    if "bias" in rows:
        weights[rows["bias"], WINDOW.index(0), 0] -= _BOLDNESS
    for inside in range(2, SIZE, 2):  # a mention can only go on from its own beginning
        transitions[[label for label in range(SIZE) if label not in (inside - 1, inside)], inside] = -1e4
    return Tagger(language.code, word_facts, rows, weights, transitions)


def measure(finder: Finder, sentences: Sequence[Sentence]) -> tuple[float, float, float]:
    """Return the precision, recall and F1 of the tagger's mentions, which must have the right edges and type."""
    tokens = finder.annotate([sentence.text for sentence in sentences])
    first, last = tokens.mentions
    found = set(zip(tokens.starts[first], tokens.ends[last], tokens.types(Spans(first, last)), strict=True))
    wanted = {
        (offset + start, offset + end, TYPES.index(kind))
        for offset, sentence in zip(tokens.text_starts, sentences, strict=False)
        for start, end, kind in sentence.spans
    }
    right = len(found & wanted)
    return right / max(len(found), 1), right / len(wanted), 2 * right / (len(found) + len(wanted))


def _labelled(finder: Finder, sentences: Sequence[Sentence]) -> Tokens:
    """Label the tokens that lie wholly inside a mention. They are cut as they will be in use, faults included."""
    marks = []
    for text, spans in sentences:
        own = finder.cut(text)
        for start, end, kind in spans:
            inside = start + np.flatnonzero(own[start:end] == START)
            inside = inside if end == len(text) or own[end] else inside[:-1]
            own[inside] += LABELS.index(f"I-{kind}")
            own[inside[:1]] -= 1
        marks.append(own.tobytes())
    return Tokens([sentence.text for sentence in sentences], marks)


def _swapped(
    language: Language, sentences: Sequence[Sentence], names: Sequence[str], chance: random.Random
) -> Iterator[Sentence]:
    """Put unseen names, with the titles and verbs of news around them, into sentences that are mostly not news."""
    lists = language.word_lists
    titles, verbs = sorted(lists["titles"]), sorted(lists["speech"])
    space, dot = language.compounding.glue, language.name_separator
    for sentence in sentences:
        text, spans, done = "", [], 0
        for start, end, kind in sentence.spans:
            text += sentence.text[done:start]
            name, after, done = sentence.text[start:end], "", end
            if kind == "PER":
                text += chance.choice(titles) + space if chance.random() < 0.25 else ""
                after = space + chance.choice(verbs) if chance.random() < 0.2 else ""
                if chance.random() < 0.8:
                    name = dot.join(chance.choice(names).title() for _ in range(chance.choice((1, 1, 2))))
            elif kind == "LOC" and chance.random() < 0.2:
                name = chance.choice(names).title()
            spans.append((len(text), len(text) + len(name), kind))
            text += name + after
        if any(kind == "PER" for _, _, kind in spans):
            yield Sentence(text + sentence.text[done:], spans)
