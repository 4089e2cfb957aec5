"""The graph job on the real GraphFrames jars, against networkx on the planted documents.

The jars come from Maven Central, or from the folder or mirror that CROSSNYM_TEST_JARS names.
"""

import itertools
import json
import os
import random
from collections import Counter

import networkx as nx
import pyarrow.parquet as pq
import pytest

from crossnym import graph_frames, mine
from crossnym.cli.app import main
from crossnym.engine.graphframes_jars import load_graphframes
from crossnym.errors import SetupError

JARS = os.environ.get("CROSSNYM_TEST_JARS")
SHARED = [["Abelard", "Brunhild", "Casimir", "Dorothea", "Q&A <Desk>"], ["Fyodor", "Gustavo", "Hypatia", "Ignatius"]]
OWN = {"source": ["Jjjjj", "Kkkkk", "Lllll"], "target": ["Wwwww", "Xxxxx", "Zzzzz"]}
DELTA = 1


def casts_of(side):
    """The names of each document. The target writes the shared ones with a further letter."""
    rng = random.Random(side)
    stories = [[name + "s" * (side == "target") for name in story] for story in SHARED] + [OWN[side]]
    casts = [rng.sample(story, rng.choice([2, 3])) for story in stories for _ in range(12)]
    return casts + [[stories[0][0], stories[1][0]]] * 2


def planted(side):
    shared = Counter(pair for cast in casts_of(side) for pair in itertools.combinations(sorted(cast), 2))
    return nx.Graph([(*pair, {"weight": count}) for pair, count in shared.items() if count > DELTA])


def document(number, cast):
    text, spans = f"item{number} ", []
    for name in cast:
        spans.append([len(text), len(text) + len(name), "PER"])
        text += f"{name} met word{number} "
    return json.dumps({"text": text, "spans": spans})


@pytest.fixture(scope="module")
def results(spark, tmp_path_factory):
    try:
        load_graphframes(spark, JARS)
    except SetupError as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))
    home = tmp_path_factory.mktemp("joined")
    for side in OWN:
        (home / f"{side}.jsonl").write_text("\n".join(itertools.starmap(document, enumerate(casts_of(side)))))
    (home / "words.tsv").write_text("source\ttarget\nmet\tmet\n")
    settings = {
        "languages": "en-fr",
        "method": "e",
        "dictionary": str(home / "words.tsv"),
        "graph": {"min_count": DELTA},
    }
    mine(spark, home / "source.jsonl", home / "target.jsonl", home / "out", settings)
    with pytest.raises(SystemExit, match="0"):
        main(["graph", str(home / "out")])
    return home / "out"


def table(results, name):
    return pq.read_table(results / "graph" / f"{name}.parquet").to_pylist()


@pytest.mark.parametrize("side", OWN)
def test_graphml_holds_the_planted_graph_and_its_pagerank(results, side):
    read, expected = nx.read_graphml(results / "graph" / f"{side}.graphml"), planted(side)
    read = nx.relabel_nodes(read, dict(read.nodes(data="name")))
    assert {frozenset(edge): weight for *edge, weight in read.edges(data="weight")} == {
        frozenset(edge): weight for *edge, weight in expected.edges(data="weight")
    }
    assert dict(read.nodes(data="degree")) == dict(expected.degree)
    assert dict(read.nodes(data="pagerank")) == pytest.approx(nx.pagerank(expected, weight=None), abs=1e-4)


def test_the_lexicon_joins_the_graphs(results):
    read = nx.read_graphml(results / "graph/joined.graphml")
    names = dict(read.nodes(data="name"))
    across = {
        tuple(sorted((names[a], names[b]))) for a, b, kind in read.edges(data="relationship") if kind == "translates"
    }
    assert across == {(name, f"{name}s") for story in SHARED for name in story}


def test_stories_and_unmatched_names_are_the_planted_ones(results):
    found = {
        (row["covered_by"], frozenset(f"{row['source_names']}; {row['target_names']}".split("; ")) - {""})
        for row in table(results, "stories")
    }
    expected = {("both", frozenset([*story, *(f"{name}s" for name in story)])) for story in SHARED}
    assert found == expected | {(side, frozenset(names)) for side, names in OWN.items()}
    assert {(row["side"], row["name"]) for row in table(results, "unmatched")} == {
        (side, name) for side in OWN for name in OWN[side]
    }


def test_triangles_are_those_of_both_graphs(results):
    source, target = planted("source"), nx.relabel_nodes(planted("target"), lambda name: name[:-1])
    expected = {
        (
            *trio,
            *(f"{name}s" for name in trio),
            min(one.edges[edge]["weight"] for one in (source, target) for edge in edges),
        )
        for trio in itertools.combinations(sorted(source), 3)
        if (edges := list(itertools.combinations(trio, 2)))
        and all(source.has_edge(*e) and target.has_edge(*e) for e in edges)
    }
    assert expected
    assert sorted(tuple(row.values()) for row in table(results, "triangles")) == sorted(expected)


def test_the_run_is_not_mined_again(results):
    stages = json.loads((results / "graph/run.json").read_text())["stages"]
    assert all(stage["reused"] for stage in stages if "documents" in stage["name"] or "similarity" in stage["name"])


def test_graph_frames_answer_queries(spark, results):
    graphs = graph_frames(spark, results)
    assert graphs.target.edges.count() == 2 * planted("target").number_of_edges()
    found = graphs.joined.find("(a)-[e]->(b)").where("e.relationship = 'translates' and a.name = 'Fyodors'")
    assert [row.b.name for row in found.collect()] == ["Fyodor"]
