"""Which of the user's columns holds which field."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from crossnym.languages.han_script.simplification import simplified
from crossnym.readers.corpus.records import Reading, quoted
from crossnym.readers.text.delimited import heading
from crossnym.settings.corpus import ColumnSettings

Paths = dict[str, tuple[str, ...]]

_WORDS = {
    "text": "text body content contents fulltext maintext bodytext articletext articlebody article story document "
    "正文 内容 文本 本文 текст texte 内文 全文 新闻内容 文章内容 新闻正文 报道内容 报导内容",
    "title": "title headline heading subject 标题 タイトル 見出し заголовок titre webtitle 新闻标题 文章标题 题目",
    "id": "id docid documentid articleid storyid docno uuid guid url 编号",
    "date": "date published publishedat publisheddate publishdate publicationdate pubdate datepublished datepublish "
    "publishtime pubtime datetime timestamp createdat created dt ds time 日期 发布时间 发布日期 时间 日付 дата "
    "webpublicationdate 发表时间 发表日期 出版日期 刊登日期 刊登时间 发稿时间 发稿日期 报道时间 报道日期 报导时间 "
    "报导日期 新闻日期 新闻时间 日期时间",
    "pair_id": "pairid",
    "outlet": "outlet source publisher site 来源 媒体",
    "spans": "spans mentions ents",
}
SYNONYMS = {field: words.split() for field, words in _WORDS.items()}
"""The usual names of each field, the best first. A traditional spelling is found by its simplified one."""
_DATE_PARTS = (("year", "yyyy", "y", "yr"), ("month", "mm", "m"), ("day", "dd", "d"))
_LIKE_A_DATE = re.compile("(?:(?<!up)(?<!candi)date|time|日期|时间)$|^date")


def find(names: Sequence[str], mapped: ColumnSettings) -> Paths:
    """Return the path of each field that `names` seem to hold: a column, then the keys inside it.

    Where there is no date, `unused_date` is a column whose name suggests one.
    """
    by_heading = {heading(name): name for name in reversed(names)}
    by_heading = {simplified(key): name for key, name in by_heading.items()} | by_heading
    given = mapped.model_dump()
    paths: Paths = {}
    for field, wanted in given.items():
        if wanted:
            outer, *inner = (wanted,) if heading(wanted) in by_heading else wanted.split(".")
            if name := outer if outer in names else by_heading.get(heading(outer)):
                paths[field] = (name, *inner)
    taken = set(paths.values())
    for field, synonyms in SYNONYMS.items():
        usual = ((by_heading[word],) for word in synonyms if word in by_heading)
        if given[field] is None and (path := next((path for path in usual if path not in taken), None)):
            paths[field] = path
    alike = [name for key, name in by_heading.items() if _LIKE_A_DATE.search(key)]
    if alike and "date" not in paths and mapped.date is None:
        paths["unused_date"] = (alike[-1],)
    return paths


def usual(names: Sequence[str]) -> list[str]:
    """Return those of `names` that usually hold some field."""
    words = {word for synonyms in SYNONYMS.values() for word in synonyms}
    return [name for name in names if simplified(heading(name)) in words or heading(name) in words]


def date_parts(names: Sequence[str]) -> list[str]:
    """Return the columns of the year, the month and the day, if all three are there."""
    by_heading = {heading(name): name for name in names}
    parts = [next((by_heading[word] for word in words if word in by_heading), "") for words in _DATE_PARTS]
    return parts if all(parts) else []


def fields_of(record: dict[str, Any], paths: Paths) -> Iterator[tuple[str, Any]]:
    """Yield the fields that a nested record has. That of `unused_date` is the column's name."""
    for field, path in paths.items():
        value: Any = record
        for key in path:
            if not isinstance(value, dict) or key not in value:
                break
            value = value[key]
        else:
            yield field, path[0] if field == "unused_date" else value


def lacking(found: Sequence[str], names: Sequence[str], reading: Reading) -> str | None:
    """Say what is wrong if the text, or a column that the user named, is not among the `found` fields."""
    for field, wanted in reading.settings.columns.model_dump().items():
        if field not in found and (wanted or field == "text"):
            what = f"column {quoted(wanted)}" if wanted else "text column"
            among = ", ".join(map(quoted, names[:12])) + (", ..." if len(names) > 12 else "")
            return f"no {what} among {among or 'none'}. Name it with {reading.flag(f'columns.{field}=NAME')}."
    return None
