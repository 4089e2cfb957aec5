"""What becomes of a document's text: markup, mojibake, wrapping and segmentation."""

import json
import textwrap

import ftfy.bad_codecs  # noqa: F401 (for the code page that browsers mean by Windows-1252)
import pytest

ENGLISH = (
    "The talks in Berlin on Tuesday were led by Mayor Marta Werner, and the two sides discussed energy with Dr. Peter "
    "Kalumba, who said that a new railway would be built soon. Lucia Ferrano of the North Ridge Port Authority agreed."
)
CHINESE = "市长玛尔塔·韦尔纳星期二在柏林会见了教授托马斯·林德，双方讨论了能源合作问题。"
CHINESE += "部长彼得·卡伦巴表示，政府将修建新的铁路。"
NAMES = "Émile Dubreuil told Selin Aydoğan, Petr Kubiš and Łukasz Żak."


@pytest.fixture
def text_of(read):
    def text(body, code="en", **fields):
        [one] = read("a.jsonl", json.dumps({"text": body, **fields}), code)
        return one.text

    return text


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("Se&aacute;n O&#8217;Malley, Pe&#xF1;a and Marta&nbsp;Werner", "Seán O'Malley, Peña and Marta Werner"),
        ("AT&amp;amp;T and &lt;b&gt;Oslo&lt;/b&gt;", "AT&T and Oslo"),
        ('<P class=a>Ana\n<a href="/x?a>b">Bre</a>vin</P><p>Tom<br/>Orlic</p>', "Ana Brevin\nTom\nOrlic"),
        ("<style>p {}</style><!-- ad --><td>Oslo</td><td>Rome</td><script>Null()</script>", "Oslo\nRome"),
        ("<b>Oslo</b> has a <script> tag", "Oslo has a <script> tag"),
        ("Jos&Atilde;&copy;", "José"),
    ],
)
def test_html(text_of, given, expected):
    assert text_of("", title=given) == expected.replace("\n", " ")
    assert text_of(given) == expected


@pytest.mark.parametrize(
    "text",
    [
        "If 1 < 2 and 3 > 2, <Null> does R&D at AT&T; see ?a=1&copy=2&notanentity;",
        "An unclosed <script> tag hides nothing. Nor does a <b or c",
        "SÃO PAULO, the café « Noël », NESTLÉ's 20°C, and Ångström",
        "Þjóðólfr",
        "Xârâcùù",
        "and/or km/h, AC/DC #MeToo snake_case",
    ],
)
def test_sound_english_stays(text_of, text):
    assert text_of(text) == text


@pytest.mark.parametrize(
    "text",
    [
        "张三 李四 王五 赵六 欧阳明",
        "李明远会见外宾 双方谈到能源 会谈在柏林举行 气氛良好",
        "涓涓细流在横浜汇合。",
        "北京/上海/广州/深圳",
    ],
)
def test_sound_chinese_stays(text_of, text):
    assert text_of(text, "zh") == text


@pytest.mark.parametrize("wrong", ["sloppy-windows-1252", "latin-1", "mac-roman", "cp437"])
def test_utf8_that_was_read_as_another_code_page(text_of, wrong):
    assert text_of(NAMES.encode().decode(wrong)) == NAMES
    assert text_of(CHINESE.encode().decode(wrong), "zh") == CHINESE


def test_mojibake_twice_over_and_in_part(text_of):
    assert text_of(NAMES.encode().decode("latin-1").encode().decode("latin-1")) == NAMES
    assert text_of(f"{CHINESE}{'李明远说'.encode().decode('latin-1')}", "zh") == f"{CHINESE}李明远说"


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (
            "OSLO -LRB- Wire -RRB- Jean @-@ Luc Varenne 's aide did n't go .",
            "OSLO (Wire) Jean-Luc Varenne's aide didn't go.",
        ),
        (
            "The People 's Bank paid 1 @,@ 000 to Kalum@@ ba , it said .",
            "The People's Bank paid 1,000 to Kalumba, it said.",
        ),
        ("He came.\\nWarsaw said so.\\r\\n\\r\\nNairobi did not.", "He came.\nWarsaw said so.\nNairobi did not."),
        ("Open C:\\Users\\ned, and print '\\n'.", "Open C:\\Users\\ned, and print '\\n'."),
        ("Marta  Werner\xa0 came.", "Marta Werner came."),
    ],
    ids=range(5),
)
def test_what_other_tools_left_in_english(text_of, given, expected):
    assert text_of(given) == expected


@pytest.mark.parametrize("repeats", [2, 10])
def test_a_long_line_does_not_hide_the_wrapping(text_of, repeats):
    wrapped = "\n".join(CHINESE[start : start + 18] for start in range(0, len(CHINESE), 18))
    assert text_of(f"{wrapped}\n\n{CHINESE * repeats}", "zh") == f"{CHINESE}\n{CHINESE * repeats}"
    assert text_of(f"{textwrap.fill(ENGLISH, 50)}\n\n{ENGLISH * repeats}") == f"{ENGLISH}\n{ENGLISH * repeats}"


@pytest.mark.parametrize(("first", "others"), [("", ""), ("  ", "  "), ("    ", ""), ("", "\t")])
def test_wrapping_of_any_width_and_indent_is_undone(text_of, first, others):
    for width in range(40, 130, 3):
        wrapped = textwrap.fill(ENGLISH, width, initial_indent=first, subsequent_indent=others)
        assert text_of(f"{wrapped}\n\n{wrapped}").count("Marta Werner") == 2
        assert text_of(f"Talks\n\n{wrapped}").replace(".\nLucia", ". Lucia") == f"Talks\n{ENGLISH}"


def test_uneven_and_chinese_wrapping(text_of):
    uneven = ENGLISH.replace("Marta ", "Marta\n").replace("energy ", "energy\n").replace("railway ", "railway\n")
    assert text_of(uneven.replace("North ", "North\n")) == ENGLISH
    lines = [CHINESE[:22], CHINESE[22:44], CHINESE[44:]]
    assert text_of("\u3000\u3000" + "\n\u3000\u3000".join(lines), "zh") == CHINESE
    assert text_of("\n".join([CHINESE[:24], CHINESE[24:42], CHINESE[42:]]), "zh") == CHINESE


@pytest.mark.parametrize(
    ("cut", "whole"),
    [
        ("Peter Kalum-\nba", "Peter Kalumba"),
        ("Marta Wer-\nner", "Marta Werner"),
        ("Marta Wer\u00ad\nner", "Marta Werner"),
        ("Jean-\nPierre", "Jean-Pierre"),
        ("Han Min-\nseok", "Han Min-seok"),
        ("the Oslo-\nbased Null", "the Oslo-based Null"),
    ],
)
def test_a_break_after_a_hyphen(text_of, cut, whole):
    sentence = "The talks in Berlin were led by {} and went on until the evening."
    assert text_of(sentence.format(cut)) == sentence.format(whole)


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("en", "Werner arrives for talks in Warsaw\nKalumba opens a railway in Nairobi"),
        ("en", "Werner says that the talks will go on\nKalumba opens a railway in Nairobi\nWill Brevin win in Paris?"),
        ("en", "- Werner arrives for talks in Warsaw\n- Kalumba opens a railway in Nairobi."),
        ("en", "Werner Arrives For Talks In Warsaw\niPhone Sales Rise Again In Nairobi\nBrevin Wins In Paris"),
        ("en", "Werner arrives for the talks in Warsaw\nKalumba opens a railway in ..."),
        ("zh", "韦尔纳抵达华沙，出席欧洲能源会谈\n卡伦巴能否修成新铁路？"),
        ("zh", "韦尔纳抵达华沙，出席欧洲能源会谈\n卡伦巴在内罗毕为新建的铁路剪彩\n费拉诺任命圣地亚哥市的新任市长"),
    ],
    ids=range(7),
)
def test_headlines_stay_apart(text_of, code, text):
    assert text_of(text, code) == text


def test_headlines_beside_wrapped_prose(text_of):
    headlines = "Werner arrives for talks in Warsaw today\nKalumba opens a new railway in Nairobi"
    assert text_of(f"{textwrap.fill(ENGLISH, 47)}\n\n{headlines}") == f"{ENGLISH}\n{headlines}"


@pytest.mark.parametrize(
    "text",
    [
        "市长 李 明远 会见 了 New York 官员 。",
        "市长\u3000李\u3000明远\u3000会见\u3000了\u3000New\u3000York\u3000官员\u3000。",
        "市 长 李 明 远 会 见 了 New York 官 员 。",
        "市长/ 李明远/ 会见/ 了/ New/ York/ 官员/ 。",
        "市长 李 明@@ 远 会见 了 New York 官员 。",
        "19980101-01-001-001/m  市长/n  李/nr  明远/nr  会见/v  了/u  [New/nx  York/nx]ns  官员/n  。/w",
        "市长_NN 李明远_NR 会见_VV 了_AS New_NR York_NR 官员_NN 。_PU",
        "市長(Na)\u3000李明遠(Nb)\u3000會見(VC)\u3000了(Di)\u3000New(FW)\u3000York(FW)\u3000官員(Na)\u3000。(PERIODCATEGORY)",
    ],
    ids=range(8),
)
def test_segmented_and_tagged_chinese(text_of, text):
    assert text_of(text, "zh", title="能源 会谈") == "能源会谈\n市长李明远会见了New York官员。"


def test_spans_follow_markup_and_segmentation(read):
    body = "<b>市长</b> 李 明远 会见 了 官员 ， 双方 谈 了 能源 。"
    spans = [[body.index("李"), body.index("远") + 1, "PER"]]
    [one] = read("a.jsonl", json.dumps({"text": body, "spans": spans}), "zh")
    assert (one.text, one.spans) == ("市长李明远会见了官员，双方谈了能源。", [(2, 5, "PER")])
