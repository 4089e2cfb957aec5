"""How a Chinese character is spelled in a name that is Chinese, or Korean, to begin with."""

from collections import defaultdict
from functools import cache

import regex
from anyascii import anyascii
from pypinyin.pinyin_dict import pinyin_dict

from crossnym.models.transliteration.letters import LONGEST_CHUNK

_SYLLABLE = regex.compile("(zh|ch|sh|[bpmfdtnlgkhjqxrzcsyw]?)(.*)")
_PINYIN = 0.7  # the share of Chinese names that are spelled so
_WADE_GILES = 0.15
_REGIONAL = 0.15  # Cantonese, Hokkien and Korean

# For each initial and final of pinyin: its Wade-Giles spellings, a bar, and those that it often has in Cantonese,
# Hokkien and Korean names. A hyphen stands for no letter.
_INITIALS = {
    "": "- | ng y", "b": "p | b", "p": "p | b", "m": "m |", "f": "f | h p b", "d": "t | d", "t": "t | d",
    "n": "n |", "l": "l | r y", "g": "k | g", "k": "k | h g", "h": "h | w f", "j": "ch | j k g ts",
    "q": "ch | k g ts", "x": "hs | s sh h", "zh": "ch | j ts t", "ch": "ch | j s t", "sh": "sh | s", "r": "j | y -",
    "z": "ts tz | ch j", "c": "ts tz | ch", "s": "s sz | sh", "y": "y - | ng w", "w": "w | m ng -",
}  # fmt: skip
_FINALS = {
    "a": "a | ah at", "ai": "ai | oi ae ak", "an": "an en | am on un in eon", "ang": "ang | ong eung",
    "ao": "ao | o ou iu au", "e": "e o eh | ak ok uk", "ei": "ei | ui ai ee i", "en": "en | an un am in oon um",
    "eng": "eng | ing ung ang ong eong eung", "er": "erh | i ee", "i": "i ih u | ee ei ai e ze ik uk ok il ip",
    "ia": "ia | a ah ar", "ian": "ien | in im un on eon yun", "iang": "iang | eung ong ang", "iao": "iao | iu io o yo",
    "ie": "ieh | e it ip ai", "in": "in | im am an un um eun oon", "ing": "ing | eng ung yung eong yeong",
    "iong": "iung | ung ong", "iu": "iu | au ew oo u", "o": "o | ok ak", "ong": "ung | ong oong",
    "ou": "ou u | au ow o oo", "u": "u | oo o ou ui uk ok ue", "ua": "ua | a ah wa", "uai": "uai | ai wai",
    "uan": "uan | uen un on wan won", "uang": "uang | ong wong ang wang", "ue": "ueh | uet ok eol ul",
    "ui": "ui uei | ai wai oi ye", "un": "un | an oon on wan uen", "uo": "o uo | ok wok ak",
}  # fmt: skip


@cache
def readings(character: str) -> tuple[tuple[str, float], ...]:
    """Return up to three toneless readings with their shares. A surname's is often the second: 曾 Zeng, 单 Shan."""
    found = list(dict.fromkeys(map(anyascii, pinyin_dict.get(ord(character), "").split(","))))[:3]
    shares = (1.0, 0.4, 0.2)[: len(found)]
    return tuple((reading, share / sum(shares)) for reading, share in zip(found, shares, strict=True) if reading)


@cache
def spellings() -> dict[str, dict[str, float]]:
    """Return p(spelling | syllable) for every syllable."""
    toned = {reading for entry in set(pinyin_dict.values()) for reading in entry.split(",")}
    return {syllable: _spellings(syllable) for syllable in sorted(set(map(anyascii, toned)))}


def _spellings(syllable: str) -> dict[str, float]:
    initial, final = _SYLLABLE.findall(syllable)[0]
    heads, tails = _INITIALS[initial], _FINALS.get(final, f"{final} |")
    umlauts = [initial + vowel + final[1:] for vowel in ("v", "yu")] if syllable in ("lu", "nu", "lue", "nue") else []
    shares: dict[str, float] = defaultdict(float)
    for group, share in (
        ([syllable] * 8 + umlauts, _PINYIN),
        (_joined(heads.split("|")[0], tails.split("|")[0]), _WADE_GILES),
        (_joined(heads.replace("|", ""), tails.replace("|", "")), _REGIONAL),
    ):
        for spelling in group:
            shares[spelling] += share / len(group)
    return {spelling: share for spelling, share in shares.items() if len(spelling) <= LONGEST_CHUNK}


def _joined(heads: str, tails: str) -> list[str]:
    return [head.strip("-") + tail for head in heads.split() for tail in tails.split()]
