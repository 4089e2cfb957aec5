"""Each query's answers: from the lexicon if it has the name, and else from the target corpus."""

from collections.abc import Sequence

import regex

from crossnym.languages import language
from crossnym.output.results import Results
from crossnym.screening.in_corpus import CorpusIndex
from crossnym.screening.in_lexicon import SURNAME_ALONE, LexiconIndex
from crossnym.screening.queries import Answer, Query


def answers(results: Results, typed: Sequence[str]) -> list[list[Answer]]:
    """Return the answers of the surest kind that each query has, the best first."""
    source, target = map(language, results.languages)
    lexicon, corpus = LexiconIndex(results.pairs, (source, target)), CorpusIndex(results, (source, target))
    found = [lexicon.as_typed(name) for name in typed]
    queries = {i: Query.of(name, source) for i, name in enumerate(typed) if regex.search(source.script, name)}
    queries = {i: query for i, query in queries.items() if query.name}

    def still_open() -> list[int]:
        return [i for i in queries if all(own.match == SURNAME_ALONE for own in found[i])]

    for i in still_open():
        found[i] = lexicon.respelled(queries[i]) or found[i]

    others = [i for i in still_open() if not queries[i].is_person and not found[i]]
    for i, own in zip(others, corpus.others([queries[i] for i in others]), strict=True):
        # Initials alone prove nothing, so the rendering must also translate a word of the query.
        initials = [row for row in lexicon.by_initials(typed[i]) if corpus.cover(queries[i], row.target).source]
        found[i] = (
            own or [Answer(row, "initials") for row in initials] or lexicon.shortened(queries[i], corpus.ordinary)
        )

    people = [
        i
        for i in still_open()
        if queries[i].given and (queries[i].is_person or source.stem(queries[i].surnames[0]) not in corpus.ordinary)
    ]
    for i, own in zip(people, corpus.people([queries[i] for i in people]), strict=True):
        whole = [answer for answer in own if answer.match != SURNAME_ALONE]
        if whole or found[i] or lexicon.has_namesake(queries[i]):
            found[i] = [*whole, *found[i]]
        else:
            listed = lexicon.surname_alone(queries[i])
            found[i] = [] if any(corpus.has_namesake(answer.row.target) for answer in listed) else listed or own
    return found
