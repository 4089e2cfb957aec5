from datetime import date

import pytest

from crossnym.readers.corpus.dates import AmbiguousDate, parse_date


@pytest.mark.parametrize(
    "text",
    [
        *("2022-03-05", "2022/3/5", "2022.03.05", "2022-03-05T23:59:00-08:00", "2022-03-05 00:00:00", "20220305"),
        *("2022年3月5日", "２０２２年０３月０５日 08:00", "20220305120000", "20220305T120000Z", "05.03.2022"),
        *("5 March 2022", "Mar. 5th, 2022", "05-Mar-22", "Sat, 05 Mar 2022 10:00:00 +0800", "5 марта 2022 г."),
        *("Sat Mar 05 10:00:00 +0000 2022", "samedi 5 mars 2022", "2022 Mar 5", "44625", "44625.5"),
        *("1646438400", "1646524799.9", "1646438400000", "1646438400000000", "1.6464384e+18"),
    ],
)
def test_spellings_of_one_day(text):
    assert parse_date(text) == date(2022, 3, 5)


def test_day_and_month_are_told_apart_only_where_they_can_be():
    assert parse_date("25/03/2022") == parse_date("3/25/2022") == date(2022, 3, 25)
    assert parse_date("03/03/22") == date(2022, 3, 3)
    assert (parse_date("01/02/2024", "dmy"), parse_date("01/02/2024", "mdy")) == (date(2024, 2, 1), date(2024, 1, 2))
    with pytest.raises(AmbiguousDate):
        parse_date("01/02/2024")


@pytest.mark.parametrize("text", ["", " ", "NaT", "null", "n/a", "0000-00-00"])
def test_blanks(text):
    assert parse_date(text) is None


@pytest.mark.parametrize("text", ["2022-02-30", "2022", "202203", "yesterday", "March 2022", "13/13/2022", "9" * 400])
def test_what_is_no_day(text):
    with pytest.raises(ValueError):
        parse_date(text)
