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
    "|Ă[\x80-\xbf]|вЂ|[В-ЕРС][\x80-\xbfЂ-Џђ-џ]|[д-й][\x80-\xbfЂ-Џђ-џ]"  # as Windows-1250 or 1251
    "|‚Ä|√[^ -~]|├[^ -~─]|ΓÇ"  # as Mac Roman or code page 437
)
_MAY_BE_GBK = re.compile("[锛銆鐨鈥鍦涓鏄浜鍥]")  # how ，。的“在中是人国 begin
_MAY_BE_LEGACY = re.compile("[\xa1-\xfe](?:[@-~]?[\xa1-\xfe]){3}")
_SUSPECT = re.compile("[\xc0-\xfeĂ√├Γ‚Ђ-Џђ-џ锛銆鐨鈥鍦涓鏄浜鍥]")
_HIGH = re.compile("[\x80-\xff]")
_SIGN = re.compile("[\xa1-\xbf]")
_PLAIN_LETTER = re.compile("[A-Za-z]")
_LOST = re.compile("\ufffd+\\??")
_NOT_ASCII = re.compile("[^\x00-\x7f]")
_CHINESE = re.compile("[\u4e00-\u9fff\u3000-\u303f\uff01-\uff5e·–—‘’“”…]")
_LEGACY_LANGUAGES = ("zh", "ja", "ru")
_LEAST_LEGACY_SHARE = 0.4  # of a line's characters beyond ASCII; French has a twentieth, and Big5 over a half
_MOST_BROKEN_SHARE = 0.1  # of the bytes of UTF-8, some of which were lost on the way
_LEAST_CHINESE_SHARE = 0.75  # of what GBK's bytes give as UTF-8; sound text gives next to none


def mended(text: str) -> str:
    """Mend line by line, since a text is often put together from several sources."""
    if text.isascii() or not _SUSPECT.search(text):
        return text
    return "\n".join(map(_mended_line, text.split("\n")))


def _mended_line(line: str) -> str:
    if _MAY_BE_LEGACY.search(line) and (legacy := _from_western(line)):
        return legacy
    if _MAY_BE_UTF8.search(line):
        import ftfy

        line = ftfy.fix_encoding(line)
    return _from_gbk(line) if _MAY_BE_GBK.search(line) else line


def _from_western(line: str) -> str | None:
    """A name such as Þjóðólfr is rich in accents too, but it has plain letters and no signs among them."""
    import ftfy.bad_codecs  # noqa: F401 (registers the code page below, which has all 256 bytes)

    is_dense = len(_HIGH.findall(line)) > _LEAST_LEGACY_SHARE * len(line)
    if not is_dense or (_PLAIN_LETTER.search(line) and len(_SIGN.findall(line)) < 2):
        return None
    content = line.encode("sloppy-windows-1252", "ignore")
    is_utf8 = content.decode(errors="replace").count("\ufffd") < _MOST_BROKEN_SHARE * len(content)
    if is_utf8 or len(content) < len(line) or len(set(content)) < 3:
        return None
    fits = (encoding for code in _LEGACY_LANGUAGES for encoding in encodings.fitting(content, [language(code)]))
    return next((content.decode(encoding, "ignore") for encoding in fits), None)


def _from_gbk(line: str) -> str:
    """A run with an odd number of bytes has lost its last character for good."""
    content = b"\x80".join(piece.encode("gb18030", "replace") for piece in line.replace("\ufffd", "?").split("€"))
    again = content.decode(errors="replace")
    is_chinese = len(_CHINESE.findall(again)) >= max(_LEAST_CHINESE_SHARE * len(_NOT_ASCII.findall(again)), 1)
    # One sound character never passes, but two may by chance.
    return _LOST.sub("", again) if is_chinese and (len(_NOT_ASCII.findall(line)) > 3 or "鈥" in line) else line
