"""Text that was once decoded in the wrong encoding, and saved so.

ftfy mends UTF-8 that was read in a one-byte code page. It leaves two mishaps of Chinese text alone, which are undone
here: UTF-8 that was read as GBK, and a legacy encoding that was read as Western. Each has a quick test before it.
"""

import re

from crossnym.languages import language
from crossnym.readers.text import encodings

_SECOND_BYTE = "\x80-\xbfŒœŠšŸŽžƒˆ˜–—‘’‚“”„†‡•…‰‹›€™\ufffd"
_MAY_BE_UTF8 = re.compile(
    f"[Â-ô][{_SECOND_BYTE}]|[ÂÃÅ] "  # as Windows-1252 or Latin-1
    "|Ă[\x80-\xbf]|вЂ|[РС][\x80-\xbfЂ-Џђ-џ]|[д-й][\x80-\xbfЂ-Џђ-џ]"  # as Windows-1250 or 1251
    "|‚Ä|√[^ -~]|├[^ -~─]|ΓÇ"  # as Mac Roman or code page 437
)
_MAY_BE_GBK = re.compile("[锛銆鐨鈥鍦涓鏄浜鍥]")  # how ，。的“在中是人国 begin
_MAY_BE_LEGACY = re.compile("[\xa1-\xfe](?:[@-~]?[\xa1-\xfe]){3}")
_SUSPECT = re.compile("[\xa1-\xfeĂ√├Γ‚Ђ-Џђ-џ锛銆鐨鈥鍦涓鏄浜鍥]")
_WESTERN_RUN = re.compile("[\x80-\xff]")
_LOST = re.compile("\ufffd+\\??")
_NOT_ASCII = re.compile("[^\x00-\x7f]")
_CHINESE = re.compile("[\u4e00-\u9fff\u3000-\u303f\uff01-\uff5e·–—‘’“”…]")
_LEGACY_LANGUAGES = ("zh", "ja", "ru")
_LEAST_LEGACY_SHARE = 0.4  # of a line's characters beyond ASCII; French has a twentieth, and Big5 over a half
_LEAST_CHINESE_SHARE = 0.75  # of what GBK's bytes give as UTF-8; sound text gives next to none


def mended(text: str) -> str:
    """Mend line by line, since a text is often put together from several sources."""
    if text.isascii() or not _SUSPECT.search(text):
        return text
    return "\n".join(map(_mended_line, text.split("\n")))


def _mended_line(line: str) -> str:
    if _MAY_BE_UTF8.search(line):
        import ftfy

        line = ftfy.fix_encoding(line)
    if _MAY_BE_LEGACY.search(line) and len(_WESTERN_RUN.findall(line)) > _LEAST_LEGACY_SHARE * len(line):
        return _from_western(line)
    return _from_gbk(line) if _MAY_BE_GBK.search(line) else line


def _from_western(line: str) -> str:
    import ftfy.bad_codecs  # noqa: F401 (registers the code page below, which has all 256 bytes)

    try:
        content = line.encode("sloppy-windows-1252")
    except UnicodeEncodeError:
        return line
    for code in _LEGACY_LANGUAGES:
        if len(set(content)) > 2 and (found := encodings.fitting(content, [language(code)])):
            return content.decode(next(iter(found)), "ignore")
    return line


def _from_gbk(line: str) -> str:
    """A run with an odd number of bytes has lost its last character for good."""
    content = b"\x80".join(piece.encode("gb18030", "replace") for piece in line.replace("\ufffd", "?").split("€"))
    again = content.decode(errors="replace")
    is_chinese = len(_CHINESE.findall(again)) >= max(_LEAST_CHINESE_SHARE * len(_NOT_ASCII.findall(again)), 1)
    # One sound character never passes, but two may by chance.
    return _LOST.sub("", again) if is_chinese and (len(_NOT_ASCII.findall(line)) > 3 or "鈥" in line) else line
