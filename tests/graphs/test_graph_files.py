import gzip

import pytest

from crossnym.engine.files import Files
from crossnym.errors import InputError
from crossnym.graphs.graph_files import Sheet, read_graph, read_seeds, table_in
from crossnym.languages import language

ENTITIES = "id\tname\nb\t北京大学的图书馆\na\t上海市人民政府\nc\t\n"
EDGES = "src\tdst\tlabel\na\tb\tx\nb\ta\ty\nc\tc\tz\n"


@pytest.fixture
def sheet(spark, tmp_path):
    def written(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return Sheet(Files(spark), str(tmp_path / name), [language("zh")])

    return written


@pytest.mark.parametrize(
    ("entities", "edges"),
    [
        (ENTITIES, EDGES),
        (gzip.compress(ENTITIES.encode()), gzip.compress(EDGES.encode())),
        (ENTITIES.encode("utf-16"), EDGES.replace("\n", "\r\n")),
        ("Label,ID\n上海市人民政府,a\n,c\n北京大学的图书馆,b\n".encode("gb18030"), "head,relation,tail\nb,x,a\n"),
    ],
    ids=["plain", "gzip", "utf-16", "gb18030"],
)
def test_the_same_graph_however_it_is_written(sheet, entities, edges):
    sheets = sheet("entities", entities), sheet("edges", edges)
    graph = read_graph(*sheets)
    assert (graph.ids, graph.names) == (["c", "a", "b"], ["", "上海市人民政府", "北京大学的图书馆"])
    assert graph.links.toarray().tolist() == [[0, 0, 0], [0, 0, 1], [0, 1, 0]]
    assert [one.check(0, "") for one in sheets] == [None, None]


def test_bad_rows_are_counted_with_line_and_reason(sheet):
    entities = sheet("entities", ENTITIES + f"a\tagain\n\tno id\nd\ne\t{'x' * 1001}\nf\tcut\tin two\n")
    edges = sheet("edges", EDGES + "a\tnobody\tx\n")
    assert len(read_graph(entities, edges)) == 3
    assert [(bad.line, bad.reason) for bad in entities.bad] == [
        (5, "repeated id"),
        (6, "no id"),
        (7, "wrong number of cells"),
        (8, "too long"),
        (9, "wrong number of cells"),
    ]
    assert "1 of 4 rows are bad" in edges.check(0.25, "share")
    with pytest.raises(InputError, match=r"edges, line 5: unknown id: .*'nobody'.*--set share=0.25 skips them"):
        edges.check(0.01, "share")


@pytest.mark.parametrize("header", ["", "source_id\ttarget_id\n"])
def test_an_entity_has_one_seed(sheet, header):
    graph = read_graph(sheet("entities", ENTITIES), sheet("edges", "src\tdst\n"))
    seeds = sheet("seeds", f"{header}a\tb\na\tb\na\tc\nc\tb\nq\ta\n")
    assert read_seeds(seeds, graph, graph) == [(1, 2)]
    assert [bad.reason for bad in seeds.bad] == ["second partner", "second partner", "unknown id"]


@pytest.mark.parametrize(
    ("entities", "edges", "message"),
    [
        ("", EDGES, "entities: is empty"),
        ("id\tname\n", EDGES, "no entities"),
        (ENTITIES, "1\t2\t3\n", "Head its columns src and dst"),
    ],
)
def test_unusable_tables(sheet, entities, edges, message):
    with pytest.raises(InputError, match=message):
        read_graph(sheet("entities", entities), sheet("edges", edges))


def test_a_folder_holds_each_table_once():
    assert table_in("g/", ["edges.tsv.gz", "edges.tsv.bak"], "edges") == "g/edges.tsv.gz"
    with pytest.raises(InputError, match="holds both"):
        table_in("g", ["edges.tsv", "edges.tsv.gz"], "edges")
