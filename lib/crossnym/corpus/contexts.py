"""The small tables of a corpus on the driver, and the space in which two corpora's contexts meet."""

import pyarrow as pa

from crossnym.corpus.resources import dictionary
from crossnym.corpus.run import Corpus, Run
from crossnym.engine.lazy import Lazy, derive
from crossnym.engine.stored import Table, on_driver
from crossnym.errors import InputError
from crossnym.models.dictionary import Dictionary
from crossnym.models.senses import Senses


def names_of(corpus: Corpus) -> Lazy[pa.Table]:
    """Return the names, each in the row of its id."""
    return sorted_by(corpus.names, "name_id")


def vocabulary_of(corpus: Corpus) -> Lazy[pa.Table]:
    """Return the context words, each in the row of its id."""
    return sorted_by(corpus.vocabulary, "word_id")


def sorted_by(table: Table, key: str) -> Lazy[pa.Table]:
    return derive(_sorted, on_driver(table), key)


def _sorted(rows: pa.Table, key: str) -> pa.Table:
    return rows.sort_by(key)


def senses(run: Run, source_words: Lazy[pa.Table], target_words: Lazy[pa.Table]) -> Lazy[Senses]:
    """Align two vocabularies by the general words of the run's dictionary, which must have some of theirs."""
    return derive(_checked_senses, dictionary(run), source_words, target_words)


def senses_by(words: Dictionary, source: pa.Table, target: pa.Table) -> Senses:
    vocabularies = [
        column for side in (source, target) for column in (side["word"].to_pylist(), side["count"].to_numpy())
    ]
    return Senses.of(words.stems(), *vocabularies)


def _checked_senses(words: Dictionary, source: pa.Table, target: pa.Table) -> Senses:
    if not len(found := senses_by(words, source, target)):
        raise InputError(
            f"No entry of the dictionary has its {words.source.name} word in the source corpus and its "
            f"{words.target.name} word in the target corpus. Check --dictionary and --languages."
        )
    return found
