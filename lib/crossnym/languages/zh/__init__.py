"""Chinese, in simplified or traditional characters."""

import itertools
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from crossnym.languages.base import Language
from crossnym.languages.components import HomeReadings, NativeSyllables, UserWord
from crossnym.languages.compounding import CharacterCompounding
from crossnym.languages.han_script.simplification import simplified, traditional
from crossnym.languages.spacing import NoSpacing
from crossnym.languages.zh.repairs import DOT, HAN, RADICALS, with_one_dot, without_padding

if TYPE_CHECKING:
    import numpy as np

    from crossnym.models.dictionary import Entry
    from crossnym.models.names.base import Finder
    from crossnym.models.names.tagger import Tagger

# NFKC is slow on Chinese, and would turn its commas into the ones inside numbers, so it sees only the odd characters.
_ODD = re.compile(f"[^\x00-\x7f{HAN}，。、；：！？“”《》…—]+")
_FOLDED = str.maketrans(
    dict.fromkeys("•‧・･∙⋅˙ᐧ⸱ꞏ", DOT)
    | RADICALS
    | dict.fromkeys("‐‑", "-")
    | dict.fromkeys("\u00ad\u200b\u200e\u200f\u2060\ufeff™®℠", "")
    | {"’": "'", "‘": "'", "「": "“", "」": "”"}
)
_HAN_OR_OTHER = re.compile(f"([{HAN}]+)|[^{HAN}]+")

_IN_NAMES = {
    "什": "shi", "勒": "le", "塞": "sai se", "都": "du", "伯": "bo", "柏": "bo bai", "那": "na", "娜": "na",
    "卡": "ka", "莫": "mo", "地": "di", "的": "di", "得": "de", "血": "xue", "薄": "bo", "佛": "fo fu",
    "朝": "chao zhao", "沈": "shen", "茜": "xi qian", "莎": "sha", "伽": "jia ga", "乐": "le yue", "查": "cha zha",
    "盖": "gai ge", "缪": "miao miu", "翟": "zhai di", "藏": "zang", "秘": "mi bi",
}  # fmt: skip
"""Characters that names read in another way than running text does, or in more than one."""
_AS_SURNAME = {
    "曾": "zeng", "单": "shan", "解": "xie", "朴": "piao", "仇": "qiu", "区": "ou", "覃": "qin", "尉": "yu",
    "种": "chong", "召": "shao", "折": "she", "繁": "po", "员": "yun",
}  # fmt: skip
_MOST_READINGS = 8
_STOP_WORDS = """
    的 地 得 了 着 著 过 之 所 吗 呢 吧 啊 呀 么 等 等等 是 有 在 于 从 自 向 往 到 至 对 对于 关于 把 被 将
    给 让 为 为了 以 由 由于 因 因为 所以 因此 与 和 及 以及 跟 同 或 或者 而 而且 并 并且 但 但是 不过 然而 虽然
    尽管 如果 若 则 即 即使 就 才 也 还 又 再 都 只 仅 已 已经 曾 曾经 正 正在 会 能 可 可以 要 应 不 没 没有
    未 很 更 最 太 较 我 你 您 他 她 它 我们 你们 他们 她们 它们 自己 这 那 此 该 其 这个 那个 这些 那些 这样
    那样 这种 这里 那里 其中 其他 什么 怎么 如何 哪 谁 每 各 某 一 一个 一些 一种 个 些 上 下 中 里 内 时 后 前
    来 去 说 称 表示 就是 还是 也是 不是 这是 只是 的话 之一 之后 之前 据 却 仍 便
"""


class Chinese(Language):
    code = "zh"
    name = "Chinese"
    headings = "cn zhcn chs cht 中文 汉语 漢語 中文名 中 汉 华文 简体 繁体"
    other_scripts = (("traditional", "zh-Hant"),)
    dictionaries = ("en-zh", "zh-en")
    script = r"\p{Han}"
    spacing = NoSpacing()
    compounding = CharacterCompounding()
    name_separator = DOT
    letters_a_character = 2.5
    stop_words = frozenset(_STOP_WORDS.split())
    designator = re.compile("(?<=..)(?:股份|有限|控股|集团|公司|地区|州|市|省|县|郡|区|队|岛|镇)+$")
    designator_kinds = (("州", "市", "省", "县", "郡", "镇"), ("公司", "集团", "控股"), ("队",), ("区", "岛", "国"))
    generation = re.compile("^[小老]|[一二三四五六七八九十]世$")
    legacy_encodings = ("gb18030", "big5hkscs")

    def normalise(self, text: str) -> str:
        return self.in_one_script(self.as_written(text))

    def as_written(self, text: str) -> str:
        """Give one name dot, and ASCII letters, digits and round brackets. A hyphen stays: it also joins two places."""
        text = unicodedata.normalize("NFC", without_padding(text))
        return with_one_dot(unicodedata.normalize("NFC", _ODD.sub(lambda run: _folded(run[0]), text)))

    def in_one_script(self, written: str) -> str:
        return simplified(written)

    def in_script(self, name: str, script: str, is_transliterated: bool) -> str:
        return traditional(name, is_transliterated)

    def tokenise(self, text: str) -> list[str]:
        """Cut into words of jieba's dictionary. Its guesses at other words are off: they glue names to verbs."""
        import rjieba  # builds its dictionary in memory on import, and so needs no cache file

        return [token for token in rjieba.cut(text, False) if not token.isspace()]

    def romanise(self, name: str) -> str:
        return "".join(choices[0] for choices in self.syllables(name))

    def readings(self, name: str) -> list[str]:
        ranked = [list(enumerate(choices)) for choices in self.syllables(name)]
        some = itertools.islice(itertools.product(*ranked), _MOST_READINGS**2)
        likeliest = sorted(some, key=lambda reading: sum(rank for rank, _ in reading))[:_MOST_READINGS]
        return ["".join(syllable for _, syllable in reading) for reading in likeliest]

    def syllables(self, name: str) -> list[list[str]]:
        """Return the toneless readings of each character, or run of other letters, the likeliest first."""
        from pypinyin import lazy_pinyin
        from pypinyin.constants import PHRASES_DICT

        found: list[list[str]] = []
        for run in _HAN_OR_OTHER.finditer(name):
            if run[1]:
                usual = lazy_pinyin(run[1], errors=_silent)
                found += [_IN_NAMES.get(char, syllable).split() for char, syllable in zip(run[1], usual, strict=True)]
            else:
                found.append(super().romanise(run[0]).split())
        if surname := _AS_SURNAME.get(name[:1]):
            is_personal = len(name) <= 3 and name[:2] not in PHRASES_DICT
            found[0] = list(dict.fromkeys([surname, *found[0]] if is_personal else [*found[0], surname]))
        return [[spelling for syllable in choices for spelling in _spellings(syllable)] for choices in found if choices]

    def finder(self, tagger: "Tagger | None", user_words: Sequence[UserWord] = ()) -> "Finder":
        from crossnym.languages.zh.finder import ChineseFinder

        assert tagger
        return ChineseFinder(self, tagger, user_words)

    def user_words(self, content: bytes, where: str) -> tuple[UserWord, ...]:
        from crossnym.languages.zh.words import read_user_words

        return read_user_words(content, where)

    def dictionary(self, languages: str) -> "list[Entry]":
        from crossnym.models import cedict

        return cedict.bundled(languages)

    def name_shapes(self, names: Sequence[str], words: list[list[str]]) -> "dict[str, np.ndarray]":
        from crossnym.languages.zh.shapes import by_part_of_speech

        return by_part_of_speech(names, words, self.stop_words)

    @property
    def home_readings(self) -> HomeReadings:
        from crossnym.languages.han_script.han_readings import HanReadings

        return HanReadings()

    @property
    def native_syllables(self) -> NativeSyllables:
        from crossnym.languages.han_script import pinyin

        return pinyin


@lru_cache(maxsize=4096)
def _folded(run: str) -> str:
    return unicodedata.normalize("NFKC", run.translate(_FOLDED)).translate(_FOLDED)


def _silent(unknown: str) -> Any:
    """Keep a place for each character that pypinyin cannot read."""
    return [""] * len(unknown)


def _spellings(syllable: str) -> list[str]:
    """Spell ü, which pypinyin gives as v, as newspapers, passports and keyboards do."""
    if syllable in ("lv", "nv", "lve", "nve"):
        return [syllable.replace("v", vowel) for vowel in ("u", "yu", "v")]
    return [syllable]


LANGUAGE = Chinese()
