"""Word lists in the shapes that sanctions lists, gazetteers and knowledge bases have. The rows are model-written."""

import pytest

from crossnym.errors import InputError
from crossnym.languages import language
from crossnym.readers.word_lists import read_gold, read_pairs

PEOPLE = [("Ana Brevin", "安娜·布雷文"), ("Peter Kalumba", "彼得·卡伦巴"), ("Wang Yanlin", "王岩林")]
PLACES = [("Oslo", "奥斯陆"), ("Nairobi", "内罗毕")]


@pytest.fixture
def read(tmp_path):
    def pairs(*lines, reader=read_pairs):
        (tmp_path / "list.txt").write_text("\n".join(lines), "utf-8")
        return reader(tmp_path / "list.txt", language("en"), language("zh"))

    return pairs


@pytest.mark.parametrize(
    "lines",
    [
        ["BREVIN, Ana\t安娜·布雷文", "Kalumba, Peter\t彼得·卡伦巴", "WANG, Yanlin\t王岩林"],
        ["surname,name,中文名", "Brevin,Ana,安娜·布雷文", "Kalumba,Peter,彼得·卡伦巴", "Wang,Yanlin,王岩林"],
        ["Chinese;First name;Last name", "安娜·布雷文;Ana;BREVIN", "彼得·卡伦巴;Peter;KALUMBA", "王岩林;Yanlin;WANG"],
        ["name,surname,zh", *(f"{en},{en.split()[-1]},{zh}" for en, zh in PEOPLE)],
        ["?en\t?zh", *(f'"{en.replace(" ", "_")}"@en\t"{zh}"@zh-Hans' for en, zh in PEOPLE)],
    ],
    ids=range(5),
)
def test_a_persons_name_in_any_layout(read, lines):
    assert read(*lines) == PEOPLE
    assert [(own.source, *own.full) for own in read(*lines, reader=read_gold)] == PEOPLE


def test_a_comma_in_the_name_of_a_firm_or_a_place_stays(read):
    pairs = [("NORTHRIDGE, Inc.", "北岭公司"), ("Paris, Texas", "得克萨斯州帕里斯")]
    assert read(*map("\t".join, pairs)) == pairs


@pytest.mark.parametrize(
    "lines",
    [
        [
            "1\t900\ten\tOslo",
            "2\t900\tzh\t奥斯陆",
            "3\t900\tlink\thttp://x",
            "4\t901\tzh-CN\t内罗毕",
            "5\t901\ten\tNairobi",
        ],
        ["label,lang,item", "Oslo,eng,Q1", "Nairobi,eng,Q2", "Lima,eng,Q3", "奥斯陆,zho,Q1", "内罗毕,zho,Q2"],
    ],
    ids=range(2),
)
def test_a_row_for_each_language(read, lines):
    assert read(*lines) == PLACES


def test_a_list_that_lacks_a_language_is_refused(read):
    with pytest.raises(InputError, match="no two columns in English and Chinese"):
        read("PER\t玛尔塔·韦尔纳", "LOC\t奥斯陆")


def test_a_bracket_stays_where_it_tells_two_names_apart(read):
    apart = [("North Velia", "维利亚（北）"), ("South Velia", "维利亚（南）")]
    noted = ["Oslo (city),奥斯陆（挪威首都）", "Tarvin (river),塔文河", "Tarvin (town),塔文镇"]
    assert read(*map(",".join, apart), *noted) == [*apart, PLACES[0], ("Tarvin", "塔文河"), ("Tarvin", "塔文镇")]


def test_names_without_a_translation_are_counted(read, caplog):
    waiting = [f"Lima,{cell}" for cell in ("", "N/A", "#N/A", "-", "待定", "TBD")]
    assert read("English,Chinese", *map(",".join, PLACES), *waiting) == PLACES
    assert "left out 6 rows without a translation, from line 4" in caplog.text


def test_the_names_of_languages_in_a_dictionary_are_only_words(read):
    pairs = [("railway", "铁路"), ("English", "英语"), ("Chinese", "汉语"), ("harbour", "港口"), ("NA", "国民议会")]
    assert read(*(f"{source}\t{target}\t1" for source, target in pairs)) == pairs
