"""Which encoding some bytes are in, judged by how much each reading looks like the expected languages."""

import codecs
import re
from collections.abc import Sequence
from functools import cache

import regex

from crossnym.errors import InputError
from crossnym.languages import Language, codes, language

UNDECODABLE = "\udcff"
"""Stands for bytes that the encoding does not allow. No valid text holds it, so its record can be told as bad."""
ERRORS = "crossnym.mark"
codecs.register_error(ERRORS, lambda error: (UNDECODABLE, error.end))

SAMPLE = 1 << 16
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
    b"\x84\x31\x95\x33": "gb18030",
}
# Files hold more than their label admits: 镕 is not in GB2312, nor a curly quote in Latin-1.
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "big5hkscs", "shift_jis": "cp932", "iso8859-1": "cp1252"}
_ASCII = re.compile(r"[\x00-\x7f]+")
_LONG_ASCII = re.compile(rb"(?<=[\x00-\x7f]{2})[\x00-\x7f]{20,}(?=[\x00-\x7f])")
_NEUTRAL = r"[\p{Zs}\p{Sc}\p{Pd}‘’“”«»…•·°×±№®©™・ー\u3001-\u301f\uff01-\uff5e]"
_GARBLED = regex.compile(
    r"""(?V1x)
      [[\x80-\u02dc\u2013-\u2122]--[…—]]{3,}  # two-byte text, read as Western
    | \p{Ll}[\p{Lu}--\p{ASCII}]             # the wrong Cyrillic or Western code page
    | [\uff61-\uff9f\udcff]                 # half-width kana, which is how EUC-JP reads in Shift-JIS
    """
)
_WIDE_CHARACTER = re.compile(rb"([\x81-\xfe])(.)", re.DOTALL)
_LEAST_FIT = 0.7
_CLEAR_LEAD = 0.05


def marked(head: bytes) -> str | None:
    """Return the encoding that a byte-order mark declares, or that the zero bytes of UTF-16 give away."""
    if declared := next((encoding for mark, encoding in _MARKS.items() if head.startswith(mark)), None):
        return declared
    if b"\0" not in (head := head[:SAMPLE]):
        return None
    little, big = (head[: len(head) // 2 * 2].decode(name, ERRORS) for name in ("utf-16-le", "utf-16-be"))
    for encoding, text, turned in (("utf-16-le", little, big), ("utf-16-be", big, little)):
        plain, turned_plain = (len(re.findall("[\n\r -~]", one)) for one in (text, turned))
        # A few stray zero bytes in another encoding must not count, and little but Han has so few ASCII characters.
        enough = plain > len(text) / 10 or (plain > 1 and UNDECODABLE in _decoded(head, "utf-8"))
        if enough and plain > 2 * turned_plain and UNDECODABLE not in text[:-1] and "\0" not in text:
            return encoding
    return None


def choose(content: bytes, given: str | None, languages: Sequence[Language], where: str, cure: str) -> str:
    """Return the encoding of bytes that are not all ASCII. `cure` says how to name one, with {} for its name."""
    if content.isascii():  # but for the escape that announces Japanese
        return given or "iso2022_jp"
    sample = _LONG_ASCII.sub(b"", content[: 8 * SAMPLE])[:SAMPLE]
    beyond_ascii = _ASCII.sub("", _decoded(sample, "utf-8"))
    wrong = beyond_ascii.count(UNDECODABLE)
    if given:
        # A folder may mix the named encoding with UTF-8, which other encodings resemble only for a few characters.
        return "utf-8" if not wrong and len(beyond_ascii) >= 8 else _SUPERSETS.get(given, given)
    if beyond_ascii and wrong <= len(beyond_ascii) / 2:
        return "utf-8"
    fits = list(fitting(sample, languages))
    if len(fits) == 1:
        return fits[0]
    if fits:
        raise InputError(f"{where}: not UTF-8, and it reads as {' or '.join(fits)}. {cure.format(fits[0])}")
    expected = " or ".join(one.name for one in languages)
    others = [(fit, one.name, name) for one in map(language, codes()) for name, fit in fitting(sample, [one]).items()]
    if others:
        _, other, encoding = max(others)
        raise InputError(
            f"{where}: not UTF-8, and not {expected} in another encoding; it reads as {other} in {encoding}. "
            f"Check --languages and the order of --source and --target. {cure.format(encoding)}"
        )
    raise InputError(f"{where}: not UTF-8, and not {expected} in any usual encoding. {cure.format('NAME')}")


def _decoded(sample: bytes, encoding: str) -> str:
    return codecs.getincrementaldecoder(encoding)(ERRORS).decode(sample, final=len(sample) < SAMPLE)


def fitting(sample: bytes, languages: Sequence[Language]) -> dict[str, float]:
    """Return the encoding that fits best, if well enough, and those that fit as well but read otherwise."""
    if _is_korean(sample):
        return {}
    texts = {encoding: _decoded(sample, encoding) for one in languages for encoding in one.legacy_encodings}
    script = "|".join(one.script for one in languages)
    fits = {encoding: _fit(text, script) for encoding, text in texts.items()}
    ranked = sorted((encoding for encoding in fits if fits[encoding] >= _LEAST_FIT), key=lambda name: -fits[name])
    letters = {encoding: set(_ASCII.sub("", texts[encoding])) for encoding in ranked}
    return {
        encoding: fits[encoding]
        for encoding in ranked
        if encoding == ranked[0]
        or (
            fits[ranked[0]] - fits[encoding] < _CLEAR_LEAD
            and len(letters[encoding] & letters[ranked[0]]) < len(letters[encoding]) / 2
        )
    }


def _is_korean(sample: bytes) -> bool:
    """Hangul reads as common Han too, but only as those of the table's first rows."""
    letters = [(lead, trail) for lead, trail in _WIDE_CHARACTER.findall(sample) if not b"\xa1" <= lead <= b"\xa3"]
    hangul = sum(b"\xb0" <= lead <= b"\xc8" and trail >= b"\xa1" for lead, trail in letters)
    return len(letters) >= 8 and hangul > 0.95 * len(letters)


def _fit(text: str, script: str) -> float:
    """Average over what is not ASCII: 1 for a common character, 0.4 for a rare one, 0 for a foreign or garbled one."""
    sound = _ASCII.sub("", _GARBLED.sub("", text))
    letters = regex.findall(script, sound)
    rare = sum(letter not in _common() for letter in letters)
    neutral = len(regex.findall(_NEUTRAL, regex.sub(script, "", sound)))
    return (len(letters) - 0.6 * rare + neutral) / max(len(_ASCII.sub("", text)), 1)


@cache
def _common() -> frozenset[str]:
    """Kana and the first level of each national standard of Han, accented Latin, and the commoner half of Cyrillic."""
    levels = {"gb2312": range(0xB0, 0xD8), "big5": range(0xA4, 0xC7), "euc_jp": (0xA4, 0xA5, *range(0xB0, 0xD0))}
    wide = "".join(
        bytes((lead, trail)).decode(encoding, "ignore")
        for encoding, leads in levels.items()
        for lead in leads
        for trail in range(0x40, 0xFF)
    )
    cyrillic = "оеаинтсрвлкмдпуя"
    return frozenset(wide + cyrillic + cyrillic.upper() + "ÀÅÇÈÉÖÜßœ" + "".join(map(chr, range(0xE0, 0xFE))))
