"""Which of the user's columns holds which field."""

from collections.abc import Sequence

from crossnym.readers.corpus.records import Reading, quoted
from crossnym.readers.text.delimited import heading
from crossnym.settings.corpus import ColumnSettings

_SYNONYMS = {
    "text": "text body content contents fulltext maintext bodytext articletext articlebody article story document "
    "正文 内容 內容 文本 本文 текст texte",
    "title": "title headline heading subject 标题 標題 タイトル 見出し заголовок titre",
    "id": "id docid documentid articleid storyid docno uuid guid url 编号",
    "date": "date published publishedat publisheddate publishdate publicationdate pubdate datepublished datepublish "
    "publishtime pubtime datetime timestamp createdat created dt ds time 日期 发布时间 发布日期 时间 日付 дата",
    "pair_id": "pairid",
    "spans": "spans mentions ents",
}


def find(names: Sequence[str], mapped: ColumnSettings) -> dict[str, tuple[str, ...]]:
    """Return the path of each field that `names` seem to hold: a column, then the keys inside it."""
    by_heading = {heading(name): name for name in reversed(names)}
    given = mapped.model_dump()
    paths: dict[str, tuple[str, ...]] = {}
    for field, wanted in given.items():
        if wanted:
            outer, *inner = (wanted,) if heading(wanted) in by_heading else wanted.split(".")
            if name := outer if outer in names else by_heading.get(heading(outer)):
                paths[field] = (name, *inner)
    taken = set(paths.values())
    for field, synonyms in _SYNONYMS.items():
        usual = ((by_heading[word],) for word in synonyms.split() if word in by_heading)
        if given[field] is None and (path := next((path for path in usual if path not in taken), None)):
            paths[field] = path
    return paths


def lacking(found: Sequence[str], names: Sequence[str], reading: Reading) -> str | None:
    """Say what is wrong if the text, or a column that the user named, is not among the `found` fields."""
    for field, wanted in reading.settings.columns.model_dump().items():
        if field not in found and (wanted or field == "text"):
            what = f"column {quoted(wanted)}" if wanted else "text column"
            among = ", ".join(map(quoted, names[:12])) + (", ..." if len(names) > 12 else "")
            return f"no {what} among {among or 'none'}. Name it with {reading.flag(f'columns.{field}=NAME')}."
    return None
