"""Mine each real corpus with the defaults, and judge the lexicon by its gold lists: best rows, all rows and types."""

from pathlib import Path
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

import crossnym
from benchmarks.paper_scores import arguments, row, session
from crossnym.evaluation.metrics import ATTESTED, figures, judged, share_right, source_key
from crossnym.languages import language
from crossnym.readers.word_lists import GoldName, read_gold


class GoldList(NamedTuple):
    corpus: str
    file: str
    attested: int
    """How often a rendering must occur for its name to be required."""
    language: str = "zh"

    def __str__(self) -> str:
        return f"{self.corpus}/{self.file}"


GOLD_LISTS = (
    GoldList("news2022", "gold-common", ATTESTED),
    GoldList("news2022", "gold", ATTESTED),
    GoldList("news2022", "gold-rare", 1),
    GoldList("news2018", "gold", 1),
    GoldList("security2024", "gold", 1),
)


OTHER_LANGUAGES = tuple(
    GoldList(corpus, f"gold.en-{code}", 1, code)
    for code, corpus in {
        "ru": "headlines2020",
        "ja": "japanese2016",
        "ko": "korean2025",
        "fr": "headlines2020",
        "ar": "arabic2015",
    }.items()
)


def corpus_paths(data: Path, corpus: str, target_language: str = "zh") -> tuple[Path, Path]:
    source, target = (next((data / corpus).glob(f"{code}*")) for code in ("en", target_language))
    return source, target


def gold_list(data: Path, own: GoldList) -> list[GoldName]:
    """Scale the counts, so that the evaluator requires exactly the names that are attested often enough."""
    names, times = read_gold(data / f"{own}.tsv", language("en"), language(own.language)), ATTESTED // own.attested
    return [name._replace(full_count=times * (name.full_count or 0)) for name in names]


def of_all_rows(lexicon: pa.Table, gold: list[GoldName]) -> tuple[float, str, float]:
    """Return what is right of the gold names' `full` rows, of their `partial` rows, and of their last rows' types."""
    names = {source_key(name.source): name for name in gold}
    rows = [(own, names[key]) for own in lexicon.to_pylist() if (key := source_key(own["source"])) in names]
    typed = {name.source: own["type"] == name.type for own, name in rows}
    full, (count, partial) = (
        share_right(lexicon.filter(pc.field("extent") == own), gold) for own in ("full", "partial")
    )
    return full[1], f"{round(count * partial)} of {count}", sum(typed.values()) / len(typed)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--blind", action="store_true")
    parser.add_argument("--other-languages", action="store_true", help="judge these instead of Chinese")
    options = parser.parse_args()
    row("Gold list", "Precision", "Recall", "F1", "Right full rows", "Right partial rows", "Right types")
    with session(options) as (spark, scratch):
        for own in OTHER_LANGUAGES if options.other_languages else GOLD_LISTS:
            out, settings = scratch / f"{own.corpus}-{own.language}", {"blind": options.blind}
            paths = corpus_paths(options.data, own.corpus, own.language)
            crossnym.mine(spark, *paths, out, settings | {"languages": f"en-{own.language}"})
            lexicon, gold = pq.read_table(out / "lexicon.parquet"), gold_list(options.data, own)
            row(own, *figures(judged(lexicon, gold, "exact"))[:3], *of_all_rows(lexicon, gold))


if __name__ == "__main__":
    main()
