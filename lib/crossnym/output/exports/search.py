"""Synonyms and patterns, for finding a name in either language."""

import json
import re

from crossnym.output.exports.batch import Batch, lines

ORDER_ADVICE = (
    "Put the synonym filter before any stop filter, or a name such as Bank of China makes it refuse them all."
)
SOLR_ADVICE = (
    "In Solr, give the synonym filter the field's own tokenizer, as in "
    'tokenizerFactory="solr.StandardTokenizerFactory", '
    f"or no Chinese name will match. {ORDER_ADVICE}"
)
_RULES_IN_A_SET = 10_000
_SYNONYM_SYNTAX = re.compile(r"[\\,=#]")
_SPACY_LABELS = {"PER": "PERSON", "LOC": "LOC", "ORG": "ORG", "ANY": "NAME"}


def solr(batch: Batch) -> bytes:
    """A synonyms file, with a line for each sense of each source. Elasticsearch and OpenSearch read it too."""
    return lines(_rules(batch).values())


def elasticsearch(batch: Batch) -> bytes:
    """The body of `PUT _synonyms/NAME`."""
    rules = dict(list(_rules(batch).items())[:_RULES_IN_A_SET])
    reason = f"past the {_RULES_IN_A_SET:,} rules of a set (--format solr has no limit)"
    batch.keep(reason, lambda pair: (pair.source, pair.entity_id) in rules)
    body = {"synonyms_set": [{"synonyms": rule} for rule in rules.values()]}
    return lines([json.dumps(body, ensure_ascii=False, indent=1)])


def _rules(batch: Batch) -> dict[tuple[str, str], str]:
    # Lucene refuses the whole file if its analyser leaves nothing of one term.
    batch.keep("a name has no letter or digit", lambda pair: _has_letter(pair.source) and _has_letter(pair.target))
    names: dict[tuple[str, str], list[str]] = {}
    for pair in batch.pairs:  # in one rule, the translations of two senses would be synonyms of each other
        names.setdefault((pair.source, pair.entity_id), batch.in_every_form(pair.source)).extend(
            batch.in_every_form(pair.target)
        )
    return {
        sense: ", ".join(_SYNONYM_SYNTAX.sub(r"\\\g<0>", name) for name in dict.fromkeys(own))
        for sense, own in names.items()
    }


def _has_letter(name: str) -> bool:
    return any(map(str.isalnum, name))


def spacy(batch: Batch) -> bytes:
    """EntityRuler patterns for the names of both sides. `id` is the entity's best-scored source name."""
    labels = {**_SPACY_LABELS, **batch.labels}
    entities: dict[str, str] = {}
    patterns: dict[str, dict[str, str]] = {}
    for pair in batch.pairs:
        entity = entities.setdefault(pair.entity_id or pair.source, pair.source)
        for name in (*batch.in_every_form(pair.source), *batch.in_every_form(pair.target)):
            patterns.setdefault(name, {"label": labels.get(pair.type, labels["ANY"]), "pattern": name, "id": entity})
    return lines(json.dumps(pattern, ensure_ascii=False) for pattern in patterns.values())
