"""The plain-text exports of Nexis, Factiva and ProQuest: articles one after another, among labelled details."""

import contextlib
import itertools
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from crossnym.errors import InputError
from crossnym.readers.corpus.dates import parse_date
from crossnym.readers.corpus.listing import SourceFile
from crossnym.readers.corpus.records import HEADING, Reading, Record, quoted
from crossnym.readers.text.decoding import lines

Fields = dict[str, str | None]

_HEAD = 1 << 16  # characters in which the first article ends
_LONGEST_DATE = 70  # characters of a line such as "March 1, 2022 Tuesday 5:10 PM GMT"
_NEXIS_LABEL = re.compile(
    r"(?:BYLINE|SECTION|LENGTH|DATELINE|HIGHLIGHT|SOURCE|RUBRIQUE|LONGUEUR|AUTEUR|ORIGINE-DEPECHE):", re.IGNORECASE
)
_NEXIS_TAIL = re.compile(
    r"^ *(?:(?:LOAD-DATE|Load-Date|DATE-CHARGEMENT|LANGUAGE|LANGUE|PUBLICATION-TYPE|URL|GRAPHIC|SUBJECT):"
    r"|(?:Classification|Graphic) *$|Copyright (?:©|\d{4}))",
    re.MULTILINE,
)
_NEXIS_BODY = re.compile(r"^ *Body *$", re.MULTILINE)
_LOAD_DATE = re.compile(r"^ *Load-Date:(.*)", re.MULTILINE | re.IGNORECASE)
_FACTIVA_CODE = re.compile(
    r"^[ \t]*(SE|HD|BY|CR|WC|PD|ET|SN|SC|ED|PG|VOL|LA|CY|LP|TD|ART|RF|CT|CO|IN|NS|RE|IPC|IPD|PUB|AN)(?:[ \t]+|$)",
    re.MULTILINE,
)
_FACTIVA_COUNT = re.compile(r"^ *[\d,]+ (?:words|mots|字) *$", re.MULTILINE)
_FACTIVA_RIGHTS = re.compile(r"^.{0,80}(?:Copyright|©|\([cC]\)|[Rr]ights [Rr]eserved).*$", re.MULTILINE)
_PROQUEST_LABEL = re.compile(r"^([A-Z][a-z]+(?:[ /]+(?:[a-zA-Z]+)){0,3}|ProQuest document ID): ", re.MULTILINE)
_PROQUEST_TAIL = re.compile(
    r"^(?:Subject|Title|Location|People|Company / organization|Business indexing term|Credit|Publication title): ",
    re.MULTILINE,
)


def _blocks(text: str) -> list[str]:
    return [block for block in re.split(r"\n\s*\n", text) if block.strip()]


def _first_date(candidates: list[str]) -> int | None:
    """Return the place of the first that is a date with a whole year, and little else."""
    for at, text in enumerate(candidates):
        with contextlib.suppress(ValueError):
            if len(text.strip()) <= _LONGEST_DATE and re.search(r"\d{4}", text) and parse_date(text):
                return at
    return None


def _nexis(article: str) -> Fields | None:
    """The paper, the date, the headline, labels such as LENGTH, the body, and more labels."""
    blocks = _blocks(article)
    labelled = [at for at, block in enumerate(blocks[:12]) if _NEXIS_LABEL.match(block.strip())]
    dates = [block.strip().partition("\n")[0] for block in blocks[: labelled[0] if labelled else 4]]
    if (dated := _first_date(dates)) is None and not labelled:
        return None
    after_date = 0 if dated is None else dated + 1
    title = blocks[after_date : labelled[0] if labelled else after_date + 1]
    body = _NEXIS_TAIL.split("\n\n".join(blocks[labelled[-1] + 1 if labelled else after_date + 1 :]))[0]
    date = _load_date(article) if dated is None else dates[dated]
    return {"date": date, "title": " ".join(block for block in title if not _NEXIS_TAIL.match(block)), "text": body}


def _nexis_uni(article: str) -> Fields | None:
    """The headline, the paper, the date and labels, then the word Body."""
    head, *body = _NEXIS_BODY.split(article, maxsplit=1)
    if not body:
        return None
    above = [line for line in head.split("\n") if line.strip()]
    # The first article may follow a list of all that were exported, so work back from its copyright line.
    end = max((at for at, line in enumerate(above) if line.strip().startswith("Copyright")), default=len(above))
    above = above[max(end - 4, 0) : end] if end > 5 else above
    dated = _first_date(above[1:])
    date = _load_date(article) if dated is None else above[dated + 1]
    return {"date": date, "title": above[0] if above else None, "text": _NEXIS_TAIL.split(body[0])[0]}


def _load_date(article: str) -> str | None:
    found = _LOAD_DATE.search(article)
    return found[1] if found else None


def _factiva(article: str) -> Fields | None:
    """Fields under two-letter codes; or the headline, the length, the date, the paper, its rights and the body."""
    _, *parts = _FACTIVA_CODE.split(article)
    coded = dict(zip(parts[-2::-2], parts[::-2], strict=True))
    if {"HD", "PD"} <= coded.keys():
        return {"date": coded["PD"], "title": coded["HD"], "text": f"{coded.get('LP', '')}\n\n{coded.get('TD', '')}"}
    head, *rest = _FACTIVA_COUNT.split(article, maxsplit=1)
    if not rest:
        return None
    details, *body = _FACTIVA_RIGHTS.split(rest[0], maxsplit=1)
    below = [line for line in details.split("\n") if line.strip()]
    dated = _first_date(below[:2])
    title = " ".join(line for line in head.split("\n") if not line.strip().startswith("By "))
    text = body[0] if body else "\n".join(below[1:])
    return {"date": None if dated is None else below[dated], "title": title, "text": text}


def _proquest(article: str) -> Fields | None:
    """The headline, and then a label before each detail, the full text among them."""
    _, *parts = _PROQUEST_LABEL.split(article)
    details = {label: value.strip() for label, value in zip(parts[::2], parts[1::2], strict=True)}
    if not details.keys() & {"Full text", "Publication date", "ProQuest document ID"}:
        return None
    body = _PROQUEST_TAIL.split(article.partition("\nFull text: ")[2])[0].partition("\nPublication date: ")[0]
    if not body or body.startswith("Not available"):
        body = details.get("Abstract", "").removeprefix("None available.")
    dates = [details.get("Publication date", "")]
    return {
        "id": details.get("ProQuest document ID"),
        "date": None if _first_date(dates) is None else dates[0],
        "title": details.get("Title") or article.strip().partition("\n")[0],
        "text": body,
    }


class _Export(NamedTuple):
    border: re.Pattern[str]
    """The line between two articles."""
    sign: re.Pattern[str]
    """What shows the kind near the start of a file."""
    fields: Callable[[str], Fields | None]


def _export(border: str, sign: str | None, fields: Callable[[str], Fields | None]) -> _Export:
    line = rf"^[^\S\n]*(?:{border})[^\S\n]*$"
    return _Export(re.compile(line), re.compile(sign or line, re.MULTILINE), fields)


_EXPORTS = (
    _export(r"(?:FOCUS - )?\d+ of \d+ DOCUMENTS?|Do[ck]ument \d+ (?:de|von) \d+", None, _nexis),
    _export(
        "End of Document",
        r"\A(?>(?s:.*?)^[^\S\n]*Body[^\S\n]*\n)(?s:.*)^[^\S\n]*End of Document|^Length:\s\d+ words\n(?s:.{0,999})^Body",
        _nexis_uni,
    ),
    _export(r"(?:AN\s+)?(?:Document|文件) [A-Za-z\d]{5,10}\d{8}[a-z\d]{9}", None, _factiva),
    _export(
        "_{50,}", r"^_{50,}[^\S\n]*\n(?s:.{0,5000}?)^(?:Full text|Publication info|ProQuest document link)\b", _proquest
    ),
)


def recognises(head: str, file: SourceFile, reading: Reading) -> bool:
    return _kind(head) is not None


def parse(chunks: Iterator[str], file: SourceFile, reading: Reading) -> Iterator[Record]:
    head = next(chunks, "")
    if (kind := _kind(head[:_HEAD])) is None:
        raise InputError(f"{file.path}: not a text export of Nexis, Factiva or ProQuest. Check the format.")
    articles = _articles(itertools.chain([head], chunks), kind.border, file.path, reading.longest_record)
    for at, (line, article, is_last) in enumerate(articles):
        if fields := kind.fields(article):
            yield Record(line, {**fields, "wrapped": True})
        elif at == 0 or is_last:  # the cover page, or the terms of use
            yield Record(line, {}, HEADING, quoted(article.strip()))
        else:
            yield Record(
                line, {}, "no text field", "this article lacks the usual labels. Export it in full, in English."
            )


def _kind(head: str) -> _Export | None:
    return next((kind for kind in _EXPORTS if kind.sign.search(head)), None)


def _articles(
    chunks: Iterator[str], border: re.Pattern[str], name: str, longest: int
) -> Iterator[tuple[int, str, bool]]:
    """Yield each stretch between borders with its line, and whether it is the end of the file."""
    held: list[str] = []
    first = size = 0
    for number, line in lines(chunks, name, longest):
        if border.match(line.replace("\xa0", " ")):
            if held:
                yield first, "\n".join(held), False
            held, size = [], 0
        elif held or line.strip():
            first = first if held else number
            held.append(line.replace("\xa0", " ").rstrip())
            if (size := size + len(line) + 1) > longest:
                raise InputError(f"{name}, line {first}: an article of over {longest:,} characters. Check the format.")
    if held:
        yield first, "\n".join(held), True
