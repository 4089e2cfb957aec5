"""Dates in the usual spellings. The day is the one written, whatever the time zone; epoch numbers are in UTC."""

import datetime
import re
import unicodedata
from functools import lru_cache


class AmbiguousDate(ValueError):
    """Day and month could be either way round."""


_MISSING = frozenset({"", "-", "n/a", "na", "nan", "nat", "none", "null", "\\n", "unknown", "0", "0000-00-00"})
_MONTHS = (
    "jan янв", "feb fév fev фев", "mar мар", "apr avr апр", "may mai мая май", "jun juin июн", "jul juil июл",
    "aug aoû aou авг", "sep сен", "oct окт", "nov ноя", "dec déc дек",
)  # fmt: skip
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)(?!\d)")
_COMPACT = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])(\d\d)(?:\.0|\d{4}|\d{6}|[t _].*)?$")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)")
_NUMBER = re.compile(r"\d+(?:\.\d+)?(?:e\+?\d\d?)?")
_TIME = re.compile(r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[+-]\d\d:?\d\d)?")
_SPREADSHEET_DAYS = range(25_569, 73_051)  # 1970 to 2099


@lru_cache(maxsize=4096)
def parse_date(value: str, order: str | None = None) -> datetime.date | None:
    """Return None for a blank, and raise ValueError for what is no date. `order` is dmy or mdy."""
    text = unicodedata.normalize("NFKC", value[:100]).strip().lower()
    if text in _MISSING:
        return None
    if found := _YEAR_FIRST.match(text) or _COMPACT.match(text):
        return datetime.date(*map(int, found.groups()))
    if found := _YEAR_LAST.match(text):
        day, month = int(found[1]), int(found[3])
        if order is None and day != month and max(day, month) <= 12 and (found[2] != "." or len(found[4]) == 2):
            raise AmbiguousDate(value)
        if order == "mdy" or (order is None and month > 12):
            day, month = month, day
        return datetime.date(_year(found[4]), month, day)
    return _from_number(float(text)) if _NUMBER.fullmatch(text) else _from_words(text)


def _year(digits: str) -> int:
    return int(digits) if len(digits) == 4 else 1970 + (int(digits) - 70) % 100


def _from_number(number: float) -> datetime.date:
    if _SPREADSHEET_DAYS.start <= number < _SPREADSHEET_DAYS.stop:
        return datetime.date(1899, 12, 30) + datetime.timedelta(days=int(number))
    for per_second in (1, 1e3, 1e6, 1e9):
        if 1e8 <= number / per_second < 4.1e9:
            return datetime.datetime.fromtimestamp(number / per_second, datetime.UTC).date()
    raise ValueError(number)


def _from_words(text: str) -> datetime.date:
    """Read 5 March 2022, Mar. 5th, 2022, 05-Mar-22 and the dates of mail and feeds."""
    text = _TIME.sub(" ", text)
    words = re.findall(r"[^\W\d]{3,}", text)
    months = [month for word in words for month, names in enumerate(_MONTHS, 1) if word.startswith((*names.split(),))]
    numbers = re.findall(r"\d+", text)[:2]
    if not months or len(numbers) < 2:
        raise ValueError(text)
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    if len(day) > 2 or len(year) not in (2, 4):
        raise ValueError(text)
    return datetime.date(_year(year), months[-1], int(day))  # the last, since mardi comes before the month
