"""Dates in the usual spellings. The day is the one written, whatever the time zone; epoch numbers are in UTC."""

import contextlib
import datetime
import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache


class AmbiguousDate(ValueError):
    """It can be read in several ways. Its argument maps each `date_order` that fits to the day that it gives."""


_MISSING = frozenset({"", "-", "n/a", "na", "nan", "nat", "none", "null", "\\n", "unknown", "0", "0000-00-00"})
_MONTHS = (
    "jan янв", "feb fév fev фев", "mar мар", "apr avr апр", "may mai мая май", "jun juin июн", "jul juil июл",
    "aug aoû aou авг", "sep сен", "oct окт", "nov ноя", "dec déc дек",
)  # fmt: skip
_TAIWAN = 1911  # the year before the first of the Republic of China
_ERAS = {"民国": _TAIWAN, "民國": _TAIWAN, "昭和": 1925, "平成": 1988, "令和": 2018}
_HAN_DIGITS = {digit: value for value, digit in enumerate("〇一二三四五六七八九")} | dict.fromkeys("零○", 0) | {"元": 1}
_HAN_UNITS = {"十": 10, "廿": 20, "卅": 30, "百": 100, "千": 1000}
_HAN_NUMBER = re.compile(f"[{''.join([*_HAN_DIGITS, *_HAN_UNITS])}]+(?= ?[年月日号號])")
_MONTH_AND_DAY = r" ?[-/._年] ?(\d\d?) ?[-/._月] ?(\d\d?)(?:(?!\d)|(?=\d\d:))"
_YEAR_FIRST = re.compile(rf"(?<!\d)(\d{{4}}){_MONTH_AND_DAY}")
_SPACED = re.compile(r"(?<!\d)((?:19|20)\d\d) (\d\d?) (\d\d?)(?![\d:])")
_IN_AN_ERA = re.compile(rf"(?:({'|'.join(_ERAS)}) ?|(?<![\d.])(?=[01]\d\d))(\d{{1,3}}){_MONTH_AND_DAY}")
_COMPACT = re.compile(
    r"(?<![\d.])((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(?:[01]\d|2[0-4])?(?:\d{2}|\d{4}|\d{7})?(?!\d)"
)
_COMPACT_IN_TAIWAN = re.compile(r"(1[0-4]\d)(0[1-9]|1[0-2])([0-3]\d)")
_SHORT_YEAR = re.compile(rf"(?<!\d)(\d\d)(?= ?年){_MONTH_AND_DAY}")
_THREE_NUMBERS = re.compile(r"(?<![\d:])(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)|^(\d\d)(\d\d)(\d\d)$")
_NUMBER = re.compile(r"\d+(?:\.\d+)?(?:e\+?\d\d?)?")
_TIME = re.compile(r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]\.?m\b\.?)?(?: ?[+-]\d\d:?\d\d| [a-z]{1,3}t\b| utc\b)?")
_MONTH = rf"(?<![^\W\d])(?P<month>{'|'.join(' '.join(_MONTHS).split())})[^\W\d]*"
_DAY = r"(?<!\d)(?P<day>\d\d?)(?:st|nd|rd|th|er)?(?!\d)"
_YEAR = r"(?P<year>\d{4}|\d\d)(?!\d| ?[ap]\.?m)"
_IN_WORDS = [
    re.compile(r"\W*".join(parts))
    for parts in ((r"(?P<year>\d{4})", _MONTH, _DAY), (_DAY, "(?:of )?", _MONTH, _YEAR), (_MONTH, _DAY, _YEAR))
]
_IN_A_PATH = re.compile(r"(?<!\d)((?:19|20)\d\d)[-/_]?(0[1-9]|1[0-2])[-/_]?(0[1-9]|[12]\d|3[01])(?!\d)")
_SPREADSHEET_DAYS = range(25_569, 73_051)  # 1970 to 2099
_FIRST_SHORT_YEAR = 70  # two digits mean 1970 to 2069
_LEAST_TELLING = 3  # different dates, to tell their order by
_CLEARLY_CLOSER = 10  # times


@lru_cache(maxsize=4096)
def parse_date(value: str, order: str | None = None) -> datetime.date | None:
    """Return None for a blank, and raise ValueError for what is no date. `order` is a `date_order`.

    A label may stand before the date, and a time after it. Of two dates in one spelling, the first counts.
    """
    text = " ".join(unicodedata.normalize("NFKC", value[:100]).lower().split())
    if text in _MISSING:
        return None
    text = _HAN_NUMBER.sub(lambda number: _in_digits(number[0]), text.replace("公元", "").replace("西元", ""))
    is_number = _NUMBER.fullmatch(text)
    compact = _COMPACT.match if is_number else _COMPACT.search
    if found := _YEAR_FIRST.search(text) or _SPACED.match(text) or compact(text):
        return datetime.date(*map(int, found.groups()))
    if found := _IN_AN_ERA.search(text):
        return datetime.date(_ERAS.get(found[1], _TAIWAN) + int(found[2]), int(found[3]), int(found[4]))
    if found := _COMPACT_IN_TAIWAN.fullmatch(text):
        return datetime.date(_TAIWAN + int(found[1]), int(found[2]), int(found[3]))
    if found := _SHORT_YEAR.search(text):
        orders = ["ymd", "roc"] if int(found[1]) >= _FIRST_SHORT_YEAR or order == "roc" else ["ymd"]
        return _chosen(found.groups(), orders, order)
    if found := _THREE_NUMBERS.search(text):
        return _from_three_numbers(found, order)
    return _from_number(float(text)) if is_number else _from_words(text, order)


def year_is_first(values: Collection[str]) -> bool:
    """Tell whether some ambiguous dates lie far closer together with the year first than in any other order."""
    spans = {}
    for order in ("ymd", "dmy", "mdy"):
        with contextlib.suppress(ValueError):
            days = {day for value in values if (day := parse_date(value, order))}
            spans[order] = max(days) - min(days)
            if len(days) < _LEAST_TELLING:
                return False
    own = spans.pop("ymd", None)
    return own is not None and all(span > _CLEARLY_CLOSER * own for span in spans.values())


def date_in_path(path: str) -> str | None:
    """Return the last date in a path or an address, such as 2022/03/05/talks.txt or 20220305-17.txt."""
    for year, month, day in reversed(_IN_A_PATH.findall(path)):
        with contextlib.suppress(ValueError):
            return str(datetime.date(int(year), int(month), int(day)))
    return None


def _in_digits(numeral: str) -> str:
    """Read 二〇二二 digit by digit, and 二十五 or 一百一十一 by its units."""
    if not _HAN_UNITS.keys() & set(numeral):
        return "".join(str(_HAN_DIGITS[digit]) for digit in numeral)
    total = digit = 0
    for character in numeral:
        if character in _HAN_UNITS:
            total, digit = total + (digit or 1) * _HAN_UNITS[character], 0
        else:
            digit = _HAN_DIGITS[character]
    return str(total + digit)


def _from_three_numbers(found: re.Match[str], order: str | None) -> datetime.date:
    numbers = found.group(1, 3, 4) if found[1] else found.group(5, 6, 7)
    if len(numbers[2]) == 4:
        is_european = found[2] == "." and int(numbers[1]) <= 12 and order != "mdy"
        return _chosen(numbers, ["dmy"] if is_european else ["dmy", "mdy"], order)
    if not found[1] and order is None:  # six digits may as well be a year and a month
        raise AmbiguousDate(_readings(numbers, ["ymd", "dmy", "mdy"]))
    may_be_year = len(numbers[0]) == 2
    in_taiwan = may_be_year and (order == "roc" or int(numbers[0]) >= _FIRST_SHORT_YEAR)
    return _chosen(numbers, ["dmy", "mdy", *["ymd"] * may_be_year, *["roc"] * in_taiwan], order)


def _chosen(numbers: tuple[str, ...], orders: list[str], order: str | None) -> datetime.date:
    """Return the day in the user's order if the spelling allows that, and else the only one that it can be."""
    readings = _readings(numbers, [order] if order in orders else orders)
    if len(days := set(readings.values())) > 1:
        raise AmbiguousDate(readings)
    return days.pop()


def _readings(numbers: tuple[str, ...], orders: list[str]) -> dict[str, datetime.date]:
    readings = {}
    for order in orders:
        parts = dict(zip("ymd" if order == "roc" else order, numbers, strict=True))
        year = _TAIWAN + int(parts["y"]) if order == "roc" else _year(parts["y"])
        with contextlib.suppress(ValueError):
            readings[order] = datetime.date(year, int(parts["m"]), int(parts["d"]))
    if not readings:
        raise ValueError(numbers)
    return readings


def _year(digits: str) -> int:
    return int(digits) if len(digits) == 4 else 1900 + _FIRST_SHORT_YEAR + (int(digits) - _FIRST_SHORT_YEAR) % 100


def _from_number(number: float) -> datetime.date:
    if _SPREADSHEET_DAYS.start <= number < _SPREADSHEET_DAYS.stop:
        return datetime.date(1899, 12, 30) + datetime.timedelta(days=int(number))
    for per_second in (1, 1e3, 1e6, 1e9):
        if 1e8 <= number / per_second < 4.1e9:
            return datetime.datetime.fromtimestamp(number / per_second, datetime.UTC).date()
    raise ValueError(number)


def _from_words(text: str, order: str | None) -> datetime.date:
    """Read 5 March 2022, Mar. 5th, 2022, 05-Mar-22 and the dates of mail and feeds."""
    text = _TIME.sub(" ", text)
    if not (matches := [found for pattern in _IN_WORDS if (found := pattern.search(text))]):
        raise ValueError(text)
    found = min(matches, key=lambda one: (-len(one["year"]), one.start()))
    month = next(number for number, names in enumerate(_MONTHS, 1) if found["month"] in names.split())
    day, year = found["day"], found["year"]
    if order == "ymd" and len(year) == 2 and found.start("day") < found.start("month"):
        day, year = year, day
    return datetime.date(_year(year), month, int(day))
