"""The figures of docs/names.md, measured in one process: python -m benchmarks.names [CORPUS]."""

import gzip
import json
import os
import re
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from crossnym.languages import Language, language
from crossnym.models.names import Recipe, finder
from crossnym.models.names.base import Verdict
from crossnym.models.names.in_memory import find_names
from crossnym.models.names.tokens import Tokens
from crossnym.models.names.training import measure, read_conll
from crossnym.readers.word_lists import read_gold

MIN_COUNT = 3
ATTESTED = 10
FREQUENT = 20
DOCUMENTS_IN_A_BATCH = 500
POSSEG_DOCUMENTS = 200
_NOT_COMPARED = re.compile(r"[·. -]")


def key(name: str) -> str:
    return _NOT_COMPARED.sub("", name).casefold()


def texts(folder: Path, tongue: Language) -> list[str]:
    files = sorted([*folder.glob(f"{tongue.code}/*.jsonl.gz"), *folder.glob(f"{tongue.code}.jsonl.gz")])
    records = (json.loads(line) for file in files for line in gzip.decompress(file.read_bytes()).splitlines())
    return [tongue.normalise(f"{record.get('title') or ''}\n{record['text']}") for record in records]


def posseg_speed(documents: list[str]) -> float:
    import jieba.posseg

    jieba.setLogLevel("ERROR")
    with tempfile.TemporaryDirectory() as jieba.dt.tmp_dir:
        jieba.initialize()
    sample = documents[:: max(len(documents) // POSSEG_DOCUMENTS, 1)]
    start = time.process_time()
    for text in sample:
        jieba.posseg.lcut(text)
    return sum(map(len, sample)) / (time.process_time() - start)


def coverage(names: dict[str, tuple[Verdict, int]], wanted: Sequence[tuple[tuple[str, ...], str]]) -> None:
    """Print how many of the wanted names, each given as its spellings and its type, were found."""
    commonest = {key(name): own for name, own in sorted(names.items(), key=lambda item: item[1][1])}
    found, missed = [], []
    for forms, kind in wanted:
        if hits := [commonest[key(form)] for form in forms if key(form) in commonest]:
            verdict, count = max(hits, key=lambda hit: hit[1])
            found.append((count > FREQUENT, verdict.type == kind))
        else:
            missed.append(forms[0])
    frequent, typed = map(sum, zip(*found, strict=True))
    print(f"  {len(names):,} names, {sum(count > FREQUENT for _, count in names.values()):,} of them over {FREQUENT}")
    print(
        f"  of {len(wanted)} wanted: {len(found) / len(wanted):.1%} found, {frequent / len(wanted):.1%} over {FREQUENT}"
    )
    print(f"  right type: {typed / len(found):.1%}; missed: {', '.join(missed)}")


def main(corpus: str = "news2022") -> None:
    data = Path(os.environ["CROSSNYM_DATA"])
    english, chinese = language("en"), language("zh")
    gold = read_gold(data / corpus / "gold.tsv", english, chinese)
    renderings = [(name.full, name.type) for name in gold if (name.full_count or 0) >= ATTESTED]
    for tongue, wanted in (
        (chinese, renderings),
        (english, [((english.normalise(name.source),), name.type) for name in gold]),
    ):
        print(tongue.name)
        own, documents = finder(Recipe.shipped(tongue)), texts(data / corpus, tongue)
        own.annotate(documents[:1])  # compiles the decoder
        start, size = time.process_time(), DOCUMENTS_IN_A_BATCH
        batches = [documents[at : at + size] for at in range(0, len(documents), size)]
        marks = [own.annotate(batch).marks() for batch in batches]
        annotated = time.process_time()
        names = find_names(own, list(map(Tokens, batches, marks)), MIN_COUNT)
        speed = sum(map(len, documents)) / (annotated - start)
        print(f"  CPU seconds: {annotated - start:.0f} to annotate, {time.process_time() - annotated:.0f} to settle")
        print(f"  {speed:,.0f} characters a second")
        if tongue is chinese:
            print(f"  {speed / posseg_speed(documents):.0f} times as fast as jieba.posseg")
        coverage(names, wanted)
        for file in sorted((data / "ner" / "local").glob(f"{tongue.code}_*")):
            print("  {}: P {:.3f}, R {:.3f}, F1 {:.3f}".format(file.name, *measure(own, read_conll(file, tongue))))


if __name__ == "__main__":
    main(*sys.argv[1:])
