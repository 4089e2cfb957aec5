"""HTML that was left in a text. Only real tags and entities go, so `1 < 2`, `<Null>` and `R&D` stay.

An HTML parser would take every word in angle brackets for a tag, and an unclosed `<script>` in an article about
programming for the end of the text.
"""

import html
import re
from html.entities import html5

_BLOCKS = (
    "address article aside blockquote body br caption center dd details div dl dt figcaption figure footer form "
    "h[1-6] head header hr html li main nav ol option p pre section select summary table tbody td tfoot th thead "
    "title tr ul"
)
_INLINE = (
    "a abbr audio b big button cite code col colgroup del em embed font i iframe img input ins label link mark meta "
    r"nobr noscript object path picture q s small source span strike strong sub sup svg time tt u video wbr [ovw]:\w+"
)
_ATTRIBUTES = r"""(?:\s+[\w:.-]++\s*=\s*(?:"[^"<]*+"|'[^'<]*+'|[^\s<>]*+)|\s+[a-z-]++(?=[\s/>]))*+\s*+/?>"""


def _tags(names: str) -> re.Pattern[str]:
    return re.compile(f"</?(?:{names.replace(' ', '|')}){_ATTRIBUTES}", re.IGNORECASE)


_BLOCK_TAG = _tags(_BLOCKS)
_INLINE_TAG = _tags(_INLINE)
_DECLARATION = re.compile(r"<!doctype[^<>]*>|<\?xml[^<>]*>|<!\[CDATA\[", re.IGNORECASE)
_PARAGRAPH = re.compile(r"<p(?:\s[^<>]*)?>(?:[^<]|<(?!/?p[\s>]))*+</p>", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:#\d{1,7};|#[xX][\da-fA-F]{1,6};|[A-Za-z][A-Za-z\d]{1,31};|nbsp)")
_SPACES = re.compile(r"[ \t\r\n]+")
_UNSEEN = ("script", "style")
_AROUND_AN_ARTICLE = ("head", "title", "nav", "footer", "aside", "noscript", "select", "template")
_TITLE = re.compile(r"<title(?:\s[^<>]*)?>([^<]*)</title", re.IGNORECASE)
_ROUNDS = 3  # feeds escape their HTML, and some do it twice


def without_html(text: str) -> str:
    """Drop tags, scripts and comments, end a paragraph at each block, and spell out entities."""
    for _ in range(_ROUNDS):
        if "<" in text:
            text = _without_tags(text)
        if "&" not in text or (unescaped := _ENTITY.sub(_character, text)) == text:
            break
        text = unescaped
    return text


def page_parts(page: str) -> tuple[str, str]:
    """Return a whole web page's title and its HTML without menus."""
    title = _TITLE.search(page)
    for name in (*_UNSEEN, *_AROUND_AN_ARTICLE):
        page = _without_element(page, name)
    return title[1] if title else "", page


def _without_tags(text: str) -> str:
    text = _cut(text, "<!--", "-->")
    for name in _UNSEEN:
        text = _without_element(text, name)
    if "<![CDATA[" in text:
        text = text.replace("]]>", "")
    text = _PARAGRAPH.sub(lambda found: _SPACES.sub(" ", found[0]), _DECLARATION.sub("", text))
    # A blank line, so that short paragraphs are not taken for wrapped lines.
    return _INLINE_TAG.sub("", _BLOCK_TAG.sub("\n\n", text))


def _without_element(text: str, name: str) -> str:
    return _cut(text, f"<{name}{_ATTRIBUTES}", rf"</{name}\s*>")


def _cut(text: str, opening: str, closing: str) -> str:
    """Drop what lies between two marks, in one pass however many are never closed."""
    opens, closes = re.compile(opening, re.IGNORECASE), re.compile(closing, re.IGNORECASE)
    kept, done = [], 0
    while (start := opens.search(text, done)) and (end := closes.search(text, start.end())):
        # Of several openings only the last is closed here. The others are prose about such a tag.
        *_, last = opens.finditer(text, start.start(), end.start())
        kept.append(text[done : last.start()])
        done = end.end()
    return "".join([*kept, text[done:]])


def _character(entity: re.Match[str]) -> str:
    is_known = entity[0][1] == "#" or entity[0][1:] in html5
    return html.unescape(entity[0]) if is_known else entity[0]
