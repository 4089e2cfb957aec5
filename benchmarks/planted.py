"""A seeded generator of comparable English and Chinese corpora with planted translations.

    python -m benchmarks.planted DIR --scale 10

Scale 1 has the size of news2022. Stories have a date, a cast and a topic, and each side reports them in its own
random words; a fifth of the stories, and a tenth of the entities, are on one side only. Words and entities follow
Zipf's law, one entity is in half of all documents, and both inventories grow with the scale. The text is nonsense
made of dictionary words, so it measures cost, and says nothing of accuracy on real news.
"""

import argparse
import gzip
import json
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from crossnym.models import cedict

DOCUMENTS = (13_350, 36_851)
ENTITIES = 8_000
WORDS_IN_A_DOCUMENT = 650
DAYS = 360
_SYLLABLES = """
    ba巴 bel贝尔 bi比 bo博 bu布 da达 del德尔 di迪 do多 du杜 fa法 fi菲 ga加 go戈 gu古 ha哈 ka卡 ken肯 ko科 ku库 la拉
    lan兰 le莱 li利 lin林 lo洛 lu卢 ma马 man曼 me梅 mi米 mo莫 mon蒙 mu穆 na纳 ne内 ni尼 no诺 pa帕 pe佩 pi皮 po波 sa萨
    sen森 so索 su苏 ta塔 tan坦 ti蒂 to托 tu图 va瓦 vi维 vo沃 ya亚 za扎 zo佐
"""
_FRAMES = {
    "PER": (("President {} said", "Minister {} told"), ("总统{}表示", "部长{}说")),
    "LOC": (("in {}", "from {}"), ("在{}举行", "前往{}")),
    "ORG": (("the {} announced", "at the {}"), ("，{}宣布", "据{}的")),
}
_KINDS_OF_BODY = (("Bank", "银行"), ("University", "大学"), ("Association", "协会"), ("Hospital", "医院"))


class Entity(NamedTuple):
    type: str
    names: tuple[str, str]
    short_names: tuple[str, str]


class World(NamedTuple):
    entities: list[Entity]
    words: np.ndarray
    """Pairs of an English and a Chinese word, commonest first."""


@cache
def world(scale: float, seed: int) -> World:
    rng = np.random.default_rng(seed)
    syllables = [
        (syllable[: -len(han)], han)
        for syllable in _SYLLABLES.split()
        for han in [syllable.lstrip("abcdefghijklmnopqrstuvwxyz")]
    ]
    taken: set[str] = set()

    def new_word() -> tuple[str, str]:
        while True:
            latin, han = map(
                "".join,
                zip(*(syllables[i] for i in rng.integers(len(syllables), size=rng.integers(3, 5))), strict=True),
            )
            if latin not in taken:
                taken.add(latin)
                return latin.title(), han

    given_names, entities = [new_word() for _ in range(300)], []
    for kind in ["LOC", *rng.choice(list(_FRAMES), round(ENTITIES * scale), p=[0.55, 0.25, 0.2]).tolist()]:
        own, given, body = new_word(), given_names[rng.integers(300)], _KINDS_OF_BODY[rng.integers(4)]
        full = {
            "PER": (f"{given[0]} {own[0]}", f"{given[1]}·{own[1]}"),
            "ORG": (f"{own[0]} {body[0]}", own[1] + body[1]),
        }
        entities.append(Entity(kind, full.get(kind, own), own if kind == "PER" else full.get(kind, own)))
    plain = {
        e.target: e.source
        for e in cedict.bundled("en-zh")
        if not e.is_name and len(e.target) == 2 and e.source.isalpha()
    }
    words = np.array([(source, target) for target, source in sorted(plain.items())], dtype=object)
    return World(entities, rng.permutation(words)[: round(8_000 * scale**0.5)])


def zipf(rng: np.random.Generator, count: int, size: int) -> np.ndarray:
    """Draw ranks below `count` with p ∝ 1 / (rank + 10)."""
    return (10 * (count / 10 + 1) ** rng.random(size) - 10).astype(int)


def documents(scale: float, seed: int, side: int, month: int, count: int) -> Iterator[dict[str, str]]:
    entities, words = world(scale, seed)
    rng, stories = np.random.default_rng([seed, side, month]), max(round(500 * scale), 1)
    for number in range(count):
        story = int(rng.integers(stories))
        facts = np.random.default_rng([seed, month, story, 2 + (side if story % 5 == 0 else 2)])
        day = 30 * month + facts.integers(29) + rng.integers(2)
        cast = np.r_[zipf(facts, len(entities), 8), facts.integers(len(entities), size=3)]
        topic = facts.integers(len(words), size=40)
        cast = np.r_[cast[rng.random(len(cast)) < 0.8], zipf(rng, len(entities), 4), [0] * (number % 2)].astype(int)
        cast = cast[cast % 20 != 10 + side]
        drawn = np.where(
            rng.random(WORDS_IN_A_DOCUMENT) < 0.2,
            rng.choice(topic, WORDS_IN_A_DOCUMENT),
            zipf(rng, len(words), WORDS_IN_A_DOCUMENT),
        )
        sentences, seen = [], set()
        for place, some in enumerate(words[drawn, side].reshape(-1, 13).tolist()):
            if len(cast) and place < 3 * len(cast):
                entity = entities[cast[place % len(cast)]]
                name = (entity.short_names if entity in seen else entity.names)[side]
                some.insert(4, _FRAMES[entity.type][side][place % 2].format(name))
                seen.add(entity)
            sentences.append("".join(some) + "。" if side else f"The {' '.join(some)}. ")
        yield {
            "id": f"{month}-{number}",
            "date": str(date(2022, 1, 1) + timedelta(int(day))),
            "text": "".join(sentences),
        }


def _write_month(folder: Path, scale: float, seed: int, side: int, month: int, count: int) -> None:
    with gzip.open(folder / ("en", "zh")[side] / f"{month + 1:02}.jsonl.gz", "wt", 1, "utf-8") as file:
        file.writelines(json.dumps(d, ensure_ascii=False) + "\n" for d in documents(scale, seed, side, month, count))


def generate(folder: Path, scale: float, seed: int = 0, sizes: tuple[int, int] | None = None) -> None:
    """Write en/ and zh/, a file a month, and gold.tsv with the entities that both sides may mention."""
    with ProcessPoolExecutor() as pool:
        months = []
        for side, size in enumerate(sizes or [round(scale * count) for count in DOCUMENTS]):
            (folder / ("en", "zh")[side]).mkdir(parents=True, exist_ok=True)
            counts = np.diff(np.linspace(0, size, DAYS // 30 + 1).astype(int))
            months += [
                pool.submit(_write_month, folder, scale, seed, side, *month) for month in enumerate(counts.tolist())
            ]
        for month in months:
            month.result()
    shared = (entity for i, entity in enumerate(world(scale, seed).entities) if i % 20 not in (10, 11))
    (folder / "gold.tsv").write_text("".join("\t".join(entity.names) + "\n" for entity in shared), encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--seed", type=int, default=0)
    generate(**vars(parser.parse_args()))
