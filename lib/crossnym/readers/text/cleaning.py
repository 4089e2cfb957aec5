"""What is left of earlier mishaps in text that decodes."""

import re

import ftfy

_MAY_BE_MOJIBAKE = re.compile("[\x80-\xa0\xc2-\xf4Ă√├ΓЂ-Џђ-џ]")
"""ftfy is slow on Chinese, which seldom holds any of these."""
_SUSPECT = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffd]")
_SURROGATE = re.compile("[\ud800-\udfff]")
_CONTROL = re.compile("\x1b\\[[0-9;]{0,20}m|[\x00-\x08\x0e-\x1f\x7f-\x9f]")
_WRITTEN_BREAK = re.compile(r"[.!?]\\n|\\n(?![a-z'\"`])")
_OTHER_BACKSLASH = re.compile(r"\b[A-Z]:\\|\\[A-Z]")
_LINE_END = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")


def cleaned(text: str) -> str:
    """Mend mojibake (Ã© for é) and drop control characters, or raise UnicodeError."""
    if _MAY_BE_MOJIBAKE.search(text):
        text = "\n".join(map(ftfy.fix_encoding, text.split("\n")))  # A text is often put together from several sources.
    if not _SUSPECT.search(text):
        return text
    if _SURROGATE.search(text) or text.count("\ufffd") > len(text) / 10:
        raise UnicodeError("some bytes are not UTF-8, or not in the encoding of the rest")
    return _CONTROL.sub("", _LINE_END.sub("\n", text)).replace("\t", " ")


def with_line_breaks(text: str) -> str:
    """Turn a written `\\n` into the break that it stands for, unless the backslashes are those of a path or of code."""
    is_escaped = "\\n" in text and "\n" not in text.strip() and _WRITTEN_BREAK.search(text)
    if not is_escaped or _OTHER_BACKSLASH.search(text):
        return text
    return text.replace("\\r", "").replace("\\n", "\n").replace("\\t", " ")
