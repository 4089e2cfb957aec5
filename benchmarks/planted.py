"""A seeded generator of comparable English and Chinese corpora with planted translations.

    python -m benchmarks.planted DIR news:0.1:undated

A shape is `news`, of the size of news2022; `paper`, of that of Kim et al.; or `wide`, short items with half a million
names a side over fifteen years. A factor may follow it, and `undated`.

Stories have a date, a cast and a topic, and each side reports them in its own random words; a fifth of the stories, and
a tenth of the entities, are on one side only. Words and entities follow Zipf's law, one entity is in half of all
documents, and both inventories grow with the factor. The text is nonsense made of dictionary words, so it measures
cost, and says nothing of accuracy on real news.
"""

import argparse
import gzip
import json
import math
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from crossnym.models import cedict

LEAST_MENTIONS = 3
_FILES = 12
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


class Shape(NamedTuple):
    documents: tuple[int, int] = (13_350, 36_851)
    entities: int = 8_000
    words: int = 8_000
    months: int = 12
    stories: int = 500
    """In each month."""
    stars: int = 8
    """Of each story's cast, drawn by Zipf's law."""
    extras: int = 3
    """The rest of it, drawn evenly."""
    sentences: int = 50
    words_in_a_sentence: int = 13
    dated: bool = True

    @classmethod
    def named(cls, name: str) -> "Shape":
        kind, *more = name.split(":")
        shape = SHAPES[kind]._replace(dated="undated" not in more)
        return shape.times(next((float(factor) for factor in more if factor != "undated"), 1))

    def times(self, factor: float) -> "Shape":
        return self._replace(
            documents=(round(factor * self.documents[0]), round(factor * self.documents[1])),
            entities=round(factor * self.entities),
            words=round(factor**0.5 * self.words),
            stories=max(round(factor * self.stories), 1),
        )


SHAPES = {
    "news": Shape(),
    "paper": Shape().times(3.76)._replace(documents=(100_746, 88_029)),
    "wide": Shape((190_000, 190_000), 530_000, 16_000, 180, 665, 2, 9, 27, 2),
}


class Entity(NamedTuple):
    type: str
    names: tuple[str, str]
    short_names: tuple[str, str]


class World(NamedTuple):
    entities: list[Entity]
    words: np.ndarray
    """Pairs of an English and a Chinese word, commonest first."""


@cache
def world(shape: Shape, seed: int) -> World:
    rng = np.random.default_rng(seed)
    syllables = [
        (syllable[: -len(han)], han)
        for syllable in _SYLLABLES.split()
        for han in [syllable.lstrip("abcdefghijklmnopqrstuvwxyz")]
    ]
    taken: set[str] = set()
    # As in a real language, most words that could be names are none.
    least = max(3, math.ceil(math.log(5 * shape.entities, len(syllables))))

    def new_word() -> tuple[str, str]:
        while True:
            latin, han = map(
                "".join,
                zip(*(syllables[i] for i in rng.integers(len(syllables), size=least + rng.integers(2))), strict=True),
            )
            if latin not in taken:
                taken.add(latin)
                return latin.title(), han

    given_names, entities = [new_word() for _ in range(300)], []
    for kind in ["LOC", *rng.choice(list(_FRAMES), shape.entities, p=[0.55, 0.25, 0.2]).tolist()]:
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
    return World(entities, rng.permutation(words)[: shape.words])


def zipf(rng: np.random.Generator, count: int, size: int) -> np.ndarray:
    """Draw ranks below `count` with p ∝ 1 / (rank + 10)."""
    return (10 * (count / 10 + 1) ** rng.random(size) - 10).astype(int)


def documents(shape: Shape, seed: int, side: int, month: int, mentions: np.ndarray) -> Iterator[dict[str, str]]:
    """Yield a month's documents, and count in `mentions` how often they give each entity's full name."""
    entities, words = world(shape, seed)
    rng, size = np.random.default_rng([seed, side, month]), shape.sentences * shape.words_in_a_sentence
    count = np.diff(np.linspace(0, shape.documents[side], shape.months + 1).astype(int))[month]
    for number in range(count):
        story = int(rng.integers(shape.stories))
        facts = np.random.default_rng([seed, month, story, 2 + (side if story % 5 == 0 else 2)])
        day = 30 * month + facts.integers(29) + rng.integers(2)
        cast = np.r_[zipf(facts, len(entities), shape.stars), facts.integers(len(entities), size=shape.extras)]
        topic = facts.integers(len(words), size=40)
        passing = zipf(rng, len(entities), shape.stars // 2)
        cast = np.r_[cast[rng.random(len(cast)) < 0.8], passing, [0] * (number % 2)].astype(int)
        cast = cast[cast % 20 != 10 + side].tolist()
        drawn = np.where(rng.random(size) < 0.2, rng.choice(topic, size), zipf(rng, len(words), size))
        sentences, seen = [], set()
        for place, some in enumerate(words[drawn, side].reshape(shape.sentences, -1).tolist()):
            if place < 3 * len(cast):
                entity = entities[member := cast[place % len(cast)]]
                name = (entity.short_names if member in seen else entity.names)[side]
                spelled = f"({entity.names[0]})" * (side and member not in seen and (number + place) % 10 == 0)
                some.insert(min(4, len(some) - 1), _FRAMES[entity.type][side][place % 2].format(name + spelled))
                mentions[member] += name == entity.names[side]
                seen.add(member)
            sentences.append("".join(some) + "。" if side else f"The {' '.join(some)}. ")
        dated = {"date": str(date(2022, 1, 1) + timedelta(int(day)))} if shape.dated else {}
        yield {"id": f"{month}-{number}", **dated, "text": "".join(sentences)}


def _write_months(file: Path, shape: Shape, seed: int, side: int, months: range) -> np.ndarray:
    mentions = np.zeros(shape.entities + 1, np.int64)
    with gzip.open(file, "wt", 1, "utf-8") as lines:
        for month in months:
            lines.writelines(
                json.dumps(d, ensure_ascii=False) + "\n" for d in documents(shape, seed, side, month, mentions)
            )
    return mentions


def generate(folder: Path, shape: Shape, seed: int = 0) -> None:
    """Write en/ and zh/, of twelve files each, and gold.tsv with the names that each side mentions three times."""
    entities, step = world(shape, seed).entities, shape.months // _FILES
    with ProcessPoolExecutor() as pool:
        sides = []
        for side, code in enumerate(("en", "zh")):
            (folder / code).mkdir(parents=True, exist_ok=True)
            files = {folder / code / f"{at + 1:02}.jsonl.gz": range(at * step, (at + 1) * step) for at in range(_FILES)}
            sides.append([pool.submit(_write_months, file, shape, seed, side, own) for file, own in files.items()])
        mentions = np.minimum(*(sum(file.result() for file in files) for files in sides))
    pairs = (entity.names for entity, count in zip(entities, mentions, strict=True) if count >= LEAST_MENTIONS)
    (folder / "gold.tsv").write_text("".join("\t".join(pair) + "\n" for pair in pairs), encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("shape", type=Shape.named)
    parser.add_argument("--seed", type=int, default=0)
    generate(**vars(parser.parse_args()))
