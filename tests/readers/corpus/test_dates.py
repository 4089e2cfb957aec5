import contextlib
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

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
    assert parse_date("03/03/2022") == parse_date("3/3/22") == date(2022, 3, 3)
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


@pytest.mark.parametrize(
    "text",
    [
        *("2022030510", "2022-03-05-10", "20220305-10", "2022-03-0510:00", "2022年3月5日10时", "202203051030"),
        *("发布时间：2022-03-05 10:00", "Published: March 5, 2022", "Updated 10:00, 5th of March 2022", "dt=20220305"),
        *("Posted by Marta on 5 March 2022 for Julia", "March 5, 2022 Saturday 5:10 PM GMT", "2022 03 05"),
        *("二〇二二年三月五日", "二零二二年三月五号", "公元二○二二年三月五日", "22年3月5日", "令和4年3月5日"),
        *("111/03/05", "111.3.5", "1110305", "民國111年3月5日", "中華民國一百一十一年三月五日"),
        *("民國一一一年三月五日", "Sat Mar 05 10:00:00 CST 2022", "20220305.0", "mardi 5 mars 2022"),
    ],
)
def test_labels_hours_numerals_and_eras(text):
    assert parse_date(text) == date(2022, 3, 5)


def test_han_numerals_with_units():
    assert parse_date("二〇二一年十二月二十五日") == parse_date("民國一百一十年十二月廿五日") == date(2021, 12, 25)
    assert parse_date("民國九十九年元月十日") == date(2010, 1, 10)


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("22/03/15", {"dmy": date(2015, 3, 22), "ymd": date(2022, 3, 15)}),
        ("220315", {"dmy": date(2015, 3, 22), "ymd": date(2022, 3, 15)}),
        ("99/03/05", {"ymd": date(1999, 3, 5), "roc": date(2010, 3, 5)}),
        ("99年3月5日", {"ymd": date(1999, 3, 5), "roc": date(2010, 3, 5)}),
        ("Posted 01/02/2024 10:00", {"dmy": date(2024, 2, 1), "mdy": date(2024, 1, 2)}),
    ],
)
def test_a_date_with_several_readings_needs_its_order(text, readings):
    with pytest.raises(AmbiguousDate) as raised:
        parse_date(text)
    assert raised.value.args[0] == readings == {order: parse_date(text, order) for order in readings}


@given(
    st.dates(date(1971, 1, 1), date(2032, 12, 31)),
    st.sampled_from(
        ["%y/%m/%d", "%d.%m.%y", "%m-%d-%y", "%m/%d/%Y", "%d/%m/%Y", "%Y%m%d17", "On %B %d, %Y", "%d %b %y"]
    ),
)
def test_a_date_is_read_rightly_or_not_at_all(day, spelling):
    order = {"y": "ymd", "m": "mdy"}.get(spelling[1], "dmy")
    assert parse_date(day.strftime(spelling), order) == day
    with contextlib.suppress(AmbiguousDate):
        assert parse_date(day.strftime(spelling)) == day
