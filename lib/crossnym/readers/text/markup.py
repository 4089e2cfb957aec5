"""HTML that was left in a text. A text is HTML only if it has a real tag, so `1 < 2`, `<Null>` and `R&D` stay."""

import re
from functools import cache

from ftfy.fixes import unescape_html
from selectolax.lexbor import LexborHTMLParser

_BLOCKS = (
    "address,article,aside,blockquote,br,caption,center,dd,div,dt,figcaption,figure,footer,h1,h2,h3,h4,h5,h6,header,hr,"
    "li,main,nav,option,p,pre,section,summary,td,th,title,tr"
)
_TAG = re.compile(
    r"</[a-z][a-z\d:]*>|<(?:p|br|hr|b|i|em|strong|img|div|span|font|a)(?:\s[^<>]*)?/?>|<!--", re.IGNORECASE
)
_RAW_TEXT = re.compile(r"<(script|style|title|textarea|iframe|xmp|plaintext)\b", re.IGNORECASE)
"""Where it is never closed, such a tag would hide the rest of an article that only speaks of it."""
_UNSEEN = ["script", "style"]
_AROUND_AN_ARTICLE = ["head", "title", "nav", "footer", "aside", "noscript", "select", "template"]
_SPACES = re.compile(r"[ \t\r\n]+")


def without_html(text: str) -> str:
    """Drop tags, scripts and comments, end a paragraph at each block, and spell out entities."""
    if "&" in text and not _TAG.search(text):
        text = unescape_html(unescape_html(text))  # Feeds escape their HTML, and some do it twice.
    if "<" not in text or not _TAG.search(text):
        return text
    last_end = cache(lambda name: max((end.start() for end in re.finditer(f"(?i)</{name}", text)), default=-1))
    text = _RAW_TEXT.sub(lambda tag: tag[0] if tag.start() < last_end(tag[1].lower()) else f"&lt;{tag[1]}", text)
    text = text.replace("<![CDATA[", "").replace("]]>", "")
    # A parser ignores a cell outside a table, and the spaces before a page's body.
    return _text(LexborHTMLParser("<body>" + re.sub(r"(?i)<(?=t[dh][\s>])", "<br><", text)), _UNSEEN)


def page_parts(page: str) -> tuple[str, str]:
    """Return a whole web page's title, and its text without menus."""
    tree = LexborHTMLParser(page)
    title = tree.css_first("title")
    return title.text() if title else "", _text(tree, _UNSEEN + _AROUND_AN_ARTICLE)


def _text(tree: LexborHTMLParser, dropped: list[str]) -> str:
    tree.strip_tags(dropped)
    for node in [node for paragraph in tree.css("p") for node in paragraph.traverse(include_text=True)]:
        if node.is_text_node:
            node.replace_with(_SPACES.sub(" ", node.text_content or ""))
    for block in tree.css(_BLOCKS):  # A blank line, so that short paragraphs are not taken for wrapped lines.
        block.insert_before("\n\n")
        block.insert_after("\n\n")
    return unescape_html(tree.body.text()) if tree.body else ""
