"""What is left of earlier mishaps in text that decodes."""

import re

from crossnym.readers.text.mojibake import mended

_SUSPECT = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffd]")
_SURROGATE = re.compile("[\ud800-\udfff]")
_CONTROL = re.compile("\x1b\\[[0-9;]{0,20}m|[\x00-\x08\x0e-\x1f\x7f-\x9f]")
_LINE_END = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")


def cleaned(text: str) -> str:
    """Mend mojibake (Ã© for é) and drop control characters, or raise UnicodeError."""
    text = mended(text)
    if not _SUSPECT.search(text):
        return text
    if _SURROGATE.search(text) or text.count("\ufffd") > len(text) / 10:
        raise UnicodeError("some bytes are not in the encoding of the rest")
    return _CONTROL.sub("", _LINE_END.sub("\n", text)).replace("\t", " ")
