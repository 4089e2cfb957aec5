"""What is left of earlier mishaps in text that decodes."""

import re

_SUSPECT = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9fÂÃâ\u2028\u2029\ud800-\udfff\ufffd]")
_SURROGATE = re.compile("[\ud800-\udfff]")
_CONTROL = re.compile("\x1b\\[[0-9;]{0,20}m|[\x00-\x08\x0e-\x1f\x7f-\x9f]")
_LINE_END = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
_TWICE_ENCODED = re.compile("[ÂÃ][\xa0-\xbf]|â€[™œ˜“”¦\x9d]")


def cleaned(text: str) -> str:
    """Drop control characters and mend UTF-8 once read as Windows-1252 (Ã© for é), or raise UnicodeError."""
    if not _SUSPECT.search(text):
        return text
    if _SURROGATE.search(text) or text.count("\ufffd") > len(text) / 10:
        raise UnicodeError("some bytes are not in the encoding of the rest")
    text = _TWICE_ENCODED.sub(lambda run: b"".join(map(_byte, run[0])).decode(), text)
    return _CONTROL.sub("", _LINE_END.sub("\n", text)).replace("\t", " ")


def _byte(character: str) -> bytes:
    return character.encode("latin-1" if character <= "\xff" else "cp1252")
