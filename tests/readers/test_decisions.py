import io
import random

import openpyxl
import pytest

from crossnym.errors import InputError
from crossnym.languages import language
from crossnym.readers.decisions import Review, decisions_text, read_review

HEADER = "source\ttarget\tdecision\n"
FIRST = "# crossnym decisions, format 1\n" + HEADER
SECOND = "# crossnym decisions, format 2\nsource\ttarget\tdecision\tcorrected_type\n"
ROWS = "Oslo\t奥斯陆\taccept\nOslo\t北岭\tReject\nNull\t努尔\t\n"
DECIDED = [("Oslo", "奥斯陆", True), ("Oslo", "北岭", False)]


def review_of(decisions, types=None):
    return Review({(source, target): yes for source, target, yes in decisions}, types or {})


@pytest.fixture
def read(tmp_path):
    def written(content, name="decisions.tsv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_review(tmp_path / name, language("en"), language("zh"))

    return written


@pytest.mark.parametrize("start", ["", HEADER, FIRST, SECOND, "# Checked in May, yes, twice\n#\n" + HEADER])
def test_every_format_is_read(read, start):
    assert read(start + ROWS) == review_of(DECIDED)
    assert read(start) == review_of([])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030"])
@pytest.mark.parametrize("separator", "\t,;")
def test_a_file_may_have_been_through_a_spreadsheet(read, encoding, separator):
    text = (SECOND + ROWS + "Oslo\t\t\tloc\n").replace("\t", separator).replace("\n", "\r\n")
    assert read(text.encode(encoding)) == review_of(DECIDED, {"Oslo": "LOC"})


def test_a_workbook_is_read(read):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for line in (SECOND + "'=Oslo\t奥斯陆\taccept\tORG").split("\n"):
        book.active.append(line.split("\t"))
    book.save(saved)
    assert read(saved.getvalue(), "decisions.xlsx") == review_of([("=Oslo", "奥斯陆", True)], {"=Oslo": "ORG"})


@pytest.mark.parametrize(
    "target", ["喬·拜登", "乔拜登", "北岭（集团）", "甲|乙；丙", "AT&amp;T公司", "'=合计", "Ã©北岭"]
)
def test_a_name_stays_as_it_was_typed(read, target):
    assert read(f"{FIRST}Ridge (Group)\t{target}\taccept\n").decisions == [("Ridge (Group)", target, True)]


@pytest.mark.parametrize("start", ["", FIRST, SECOND])
@pytest.mark.parametrize("name", ["# MeToo", "##Top", "#!Bang"])
def test_a_name_may_open_like_a_comment(read, start, name, caplog):
    assert read(f"{start}{name}\t我也是\treject\n# A comment\n{ROWS}").decisions == [(name, "我也是", False), *DECIDED]
    assert "read # as part of the name" in caplog.text


def test_format_2_guards_a_name_with_an_apostrophe(read):
    rows = "'# One\t'+合计\taccept\n''Tis\t'北岭\taccept\n"
    assert read(SECOND + rows).decisions == [("# One", "+合计", True), ("'Tis", "'北岭", True)]


def test_the_type_column_of_a_lexicon_is_no_correction(read):
    assert read("source\ttarget\ttype\tdecision\nOslo\t奥斯陆\ta city\tyes\n") == review_of(DECIDED[:1])


def test_the_last_word_on_a_pair_holds(read, caplog):
    assert read(HEADER + "Oslo\t北岭\taccept\nOslo\t北岭\treject\n").decisions == DECIDED[1:]
    assert "line 3: overrules an earlier row" in caplog.text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Oslo\t奥斯陆\n", "needs the columns source, target and decision"),
        ("Oslo\t奥斯陆\tmaybe\n", "line 1: the decision is 'maybe'"),
        (FIRST + "Oslo\t\taccept\n", "line 3: no translation"),
        (FIRST + "\t奥斯陆\taccept\n", "line 3: no English side"),
        (SECOND + "Oslo\t\t\tcity\n", "line 3: the corrected type is 'city'"),
        ("source,target,decision\nOslo, Norway,奥斯陆,accept\n", "line 2: 4 cells"),
        ("# crossnym decisions, format 4\n", "format version 4"),
    ],
    ids=range(7),
)
def test_faults_name_the_line_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_damaged_files_give_decisions_or_a_message(read):
    chance = random.Random(0)
    for _ in range(200):
        content = bytearray((SECOND + ROWS).encode())
        place = chance.randrange(len(content))
        content[place : place + chance.randrange(4)] = chance.choices(b'"\n\t,;| #\x00\xff', k=chance.randrange(3))
        try:
            found = read(bytes(content))
        except InputError as error:
            assert "decisions.tsv" in str(error)
        else:
            assert all(source.encode() and target.encode() for source, target, _ in found.decisions)


def test_written_decisions_are_read_back(read):
    review = Review({("=Oslo", "奥斯陆"): True, ('"A", B', "甲"): False, ("# C", "乙"): None}, {"'Tis": "ORG"})
    assert read(decisions_text(review)) == Review(review.verdicts, review.types, {("=Oslo", "奥斯陆")})
