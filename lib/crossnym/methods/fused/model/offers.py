"""What each source asks the target corpus for, and the strings that it is offered: tables of `source` and `string`."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from crossnym.languages import Language
from crossnym.methods.fused.model.feedback import Confident, glossaries
from crossnym.methods.fused.model.groundwork import Groundwork
from crossnym.methods.fused.model.inventory import Inventory
from crossnym.methods.fused.model.knowledge import listed_renderings, ordinary_renderings
from crossnym.methods.fused.model.tiling import MOST_WORDS, Sought, Tiler
from crossnym.methods.fused.model.word_learning import merged
from crossnym.models.composition import Glossary, Translator, atoms, glossary, rendered_order
from crossnym.models.dictionary import Dictionary
from crossnym.models.names.base import LONGEST_NAME

_MOST_PARTS = 4  # of a name that is sought by sound as a whole
_BY_LAST_PART = 3  # settled names that a source takes for its last part alone
_UNSETTLED_BY_SOUND = 4  # strings that it takes which are no settled names
_LEAST_UNSETTLED = 3.0  # nats
_NEAR_THE_BEST = 7.0  # nats
_NEAR_ENTRIES = 4  # of a longer or shorter name, for each source
_ORDINARY_WORDS = 3  # translations of a source that is an ordinary word too
_MOST_DOCUMENTS = 20  # of a source that looks into aligned articles
_SOUNDS_OF_A_WORD = 4
_LEAST_SOUND_OF_A_WORD = 3.0  # nats
_WORTH_OF_A_SOUND = 0.9
_WORTH_OF_AN_ENTRY = 0.96
_COST_OF_MEANINGS = 0.04  # for each e-fold of them
_COST_OF_A_CHARACTER = 0.08  # for a translation that is no longer
_LEAST_TEXT = 1_000_000  # words; in a shorter text no word is too common to be searched for
_SCHEMA = pa.schema({"source": pa.int32(), "string": pa.string()})


def sound_queries(source: Inventory) -> list[str]:
    """Ask for whole names, for their last parts, and for every word of those that may be translated word by word."""
    whole = (name for name, count in zip(source.cores, source.part_counts, strict=True) if count <= _MOST_PARTS)
    words = (word for name in _composed(source) for word in atoms(name, source.language).written if len(word) > 2)
    return sorted({*whole, *source.last_parts, *words})


def reading_queries(source: Inventory) -> list[str]:
    return sorted({name for name, acronym in zip(source.cores, source.acronyms, strict=True) if not acronym})


def _composed(source: Inventory) -> Iterable[str]:
    return (name for name, kind in zip(source.spelled_out, source.column("type"), strict=True) if kind != "PER")


def _by_query(heard: pa.Table) -> dict[str, list[tuple[str, float]]]:
    ranked = heard.sort_by([("score", "descending"), ("string", "ascending")])
    found: dict[str, dict[str, float]] = defaultdict(dict)
    for query, string, score in zip(*(ranked[name].to_pylist() for name in ("query", "string", "score")), strict=True):
        found[query].setdefault(string, score)
    return defaultdict(list, {query: list(own.items()) for query, own in found.items()})


def by_sound(heard: pa.Table, source: Inventory, target: Inventory) -> pa.Table:
    """Give each source the settled names that sound like it or its last part, and the best few other strings."""
    alike, settled, pairs = _by_query(heard), defaultdict(list), []
    for name, plain in zip(target.names, target.cores, strict=True):
        settled[plain].append(name)
    for i, (name, last) in enumerate(zip(source.cores, source.last_parts, strict=True)):
        own = alike[name]
        least = max(_LEAST_UNSETTLED, own[0][1] - _NEAR_THE_BEST) if own else 0
        others = [string for string, score in own if score >= least and string not in settled][:_UNSETTLED_BY_SOUND]
        shorter = [string for string, _ in alike[last] if string in settled][:_BY_LAST_PART]
        pairs += [(i, form) for string in (*(s for s, _ in own), *shorter) for form in settled.get(string, ())]
        pairs += [(i, string) for string in others]
    return _table(pairs)


def in_dictionary(dictionary: Dictionary, source: Inventory, vocabulary: pa.Table) -> pa.Table:
    """An ordinary word counts too, since no tagger would find 海军 for Navy."""
    used = dict(zip(vocabulary["word"].to_pylist(), vocabulary["count"].to_pylist(), strict=True))
    pairs, near, ordinary = [], defaultdict[int, set[str]](set), defaultdict[int, set[str]](set)
    for i, rendering, is_exact in listed_renderings(dictionary, source):
        if is_exact:
            pairs.append((i, rendering))
        else:
            near[i].add(rendering)
    for i, word in ordinary_renderings(dictionary, source):
        if word in used:
            ordinary[i].add(word)
    for found, most in ((near, _NEAR_ENTRIES), (ordinary, _ORDINARY_WORDS)):
        for i, strings in found.items():
            pairs += [(i, string) for string in sorted(strings, key=lambda own: (-used.get(own, 0), own))[:most]]
    return _table(pairs)


def in_brackets(shown: pa.Table, source: Inventory) -> pa.Table:
    rows = zip(shown["key"].to_pylist(), shown["string"].to_pylist(), strict=True)
    return _table([(i, string) for key, string in rows for i in source.spelled(key)])


def unanswered(source: Inventory, confident: Confident) -> dict[int, str]:
    """Return the rare sources that have no confident pair yet, and could be transliterated."""
    wanted = (source.column("documents") <= _MOST_DOCUMENTS) & (source.part_counts <= 2) & ~source.acronyms
    wanted[confident.sources] = False
    return {i: source.cores[i] for i in np.flatnonzero(wanted).tolist()}


def tiler(
    groundwork: Groundwork, confident: Confident, dictionary: Dictionary, heard: pa.Table, vocabulary: pa.Table
) -> Tiler:
    """Translate each source's words by the dictionary, by what the confident pairs teach, and by sound."""
    source, target = groundwork.source, groundwork.target
    counts = dict(zip(vocabulary["word"].to_pylist(), vocabulary["count"].to_pylist(), strict=True))
    for name, count in zip(target.names, target.column("count").tolist(), strict=True):
        counts[name] = counts.get(name, 0) + count
    languages, used = (source.language, target.language), counts.keys() | target.phrases
    learned, names = glossaries(confident, groundwork, dictionary, used)
    general = glossary((e[:2] for e in dictionary.entries if not e.is_name), *languages, used, halves=True)
    translator = Translator(
        merged(merged(_discounted(general, target.language), learned), _sounded(heard, source)), names, *languages
    )
    sources = []
    is_answered = (
        np.isin(np.arange(len(source)), confident.sources) & (source.part_counts == 1) & (source.sureness == 0)
    )
    for name, kind, is_done in zip(source.spelled_out, source.column("type"), is_answered, strict=True):
        words = atoms(name, source.language)
        # The tagger takes any two rare words for a person, so only those that the dictionary lacks are trusted.
        is_person = kind == "PER" and not all(key in general for key in words.keys)
        found = {} if is_done or is_person or len(words.keys) > MOST_WORDS else translator.offers(words)
        sources.append(Sought(rendered_order(name, source.language), found))
    total = max(sum(counts.values()), _LEAST_TEXT)
    return Tiler.of(sources, {word: count / total for word, count in counts.items()})


def _discounted(general: Glossary, language: Language) -> Glossary:
    """Trust the dictionary less than what names have taught, and a word of many meanings least."""
    meanings = Counter(phrase for own in general.values() for phrase in own)

    def trust(phrase: str) -> float:
        return (
            _WORTH_OF_AN_ENTRY
            - _COST_OF_MEANINGS * math.log(meanings[phrase])
            - _COST_OF_A_CHARACTER * (len(phrase) == 1)
        )

    return {
        word: {phrase: worth * trust(phrase) for phrase, worth in own.items() if phrase not in language.stop_words}
        for word, own in general.items()
    }


def _sounded(heard: pa.Table, source: Inventory) -> Glossary:
    found: Glossary = {}
    for query, strings in sorted(_by_query(heard).items()):
        if len(keys := atoms(query, source.language).keys) <= 2:
            alike = (string for string, score in strings[:_SOUNDS_OF_A_WORD] if score >= _LEAST_SOUND_OF_A_WORD)
            found.setdefault(" ".join(keys), {}).update(dict.fromkeys(alike, _WORTH_OF_A_SOUND))
    return found


def _table(pairs: list[tuple[int, str]]) -> pa.Table:
    return pa.table([[source for source, _ in pairs], [string for _, string in pairs]], _SCHEMA.names).cast(_SCHEMA)


def stacked(*tables: pa.Table) -> pa.Table:
    return pa.concat_tables(tables)


def united(*tables: pa.Table) -> pa.Table:
    return stacked(*(table.select(_SCHEMA.names).cast(_SCHEMA) for table in tables))


def new_strings(offers: pa.Table, target: Inventory) -> list[str]:
    strings = set(offers["string"].to_pylist()).difference(target.names)
    return sorted(own for own in strings if 1 < len(own) <= LONGEST_NAME and own == own.strip() and "\n" not in own)


def attested(survey: pa.Table) -> pa.Table:
    """Keep the strings that the text holds, as whole words and outside a longer transliteration."""
    return survey.filter(pc.field("alone") > 0)


def as_pairs(offers: pa.Table, target: Inventory) -> dict[str, pa.Array]:
    """Turn strings into target ids, leaving out those that have none."""
    ids = pc.index_in(offers["string"], target.table["name"].combine_chunks())
    return {"source": offers["source"].filter(ids.is_valid()), "target": ids.drop_null()}
