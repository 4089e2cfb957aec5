"""The Spark pipeline against the dense oracle, on seeded random corpora."""

import random
from collections import Counter
from types import SimpleNamespace

import numpy as np
import pyarrow as pa
import pytest

from crossnym.corpus.run import Corpus, Run
from crossnym.corpus.stages.reinforce import Variant
from crossnym.engine.lazy import Lazy
from crossnym.engine.workspace import Workspace
from crossnym.evaluation.sweeps import Choice, swept, trials
from crossnym.languages import language
from crossnym.methods.holistic import e, graphs, reinforcement, shao, you
from crossnym.methods.holistic import method as holistic
from crossnym.models.dictionary import Dictionary, Entry
from crossnym.settings.loading import load_settings
from tests.methods.holistic.dense import Graph, Holistic

DELTA, WINDOW, THETA, GAMMA, WEIGHT = 3, 6, 0.29, 0.7, 0.15
LEAST_SWEPT_THETA = 0.15  # a run at this θ leaves the stages that a sweep reads


def random_world(seed):
    """Stories with their own names and words, told separately by two sides that spell everything differently."""
    rng = random.Random(seed)
    names = sorted({"".join(rng.choices("abdiklmo", k=rng.randint(4, 7))).title() for _ in range(18)})
    types = {name: rng.choice(["PER", "LOC"]) for name in names}
    respelled = {name: "".join(rng.choice("uxz") if rng.random() < 0.3 else c for c in name) + "y" for name in names}
    stories = [(rng.sample(names, 4), rng.sample(range(40), 8)) for _ in range(8)]

    def corpus(spell, prefix):
        def token(cast, words):
            word = rng.choice(words) if rng.random() < 0.93 else rng.randrange(40)
            return rng.choices([spell(rng.choice(cast)), f"{prefix}{word}q", None], [3, 8, 1])[0]

        return [[token(*story) for _ in range(rng.randint(1, 30))] for story in rng.choices(stories, k=70)]

    dictionary = {(f"w{i}q", f"v{i}q") for i in range(32)}
    dictionary |= {(f"w{rng.randrange(45)}q", f"v{rng.randrange(45)}q") for _ in range(120)}  # many-to-many
    target_types = {respelled[name]: kind for name, kind in types.items()}
    return (corpus(str, "w"), types), (corpus(respelled.get, "v"), target_types), sorted(dictionary)


def as_corpus(spark, documents, types, key, partitions):
    counts = Counter(token for document in documents for token in document if token)
    names, words = sorted(types), sorted(set(counts) - set(types))
    rows = [
        (
            [words.index(token) if token in words else -1 for token in document],
            [names.index(token) for token in document if token in types],
            [i for i, token in enumerate(document) if token in types],
        )
        for document in documents
    ]
    tables = [
        (rows, "words array<int>, mention_name array<int>, mention_position array<int>", partitions),
        (
            [(i, n, types[n], counts[n]) for i, n in enumerate(names)],
            "name_id int, name string, type string, count int",
            1,
        ),
        ([(i, word, counts[word]) for i, word in enumerate(words)], "word_id int, word string, count int", 1),
    ]
    frames = [spark.createDataFrame(spark.sparkContext.parallelize(r, n), schema) for r, schema, n in tables]
    return Corpus(*(Lazy(f"{key}{i}", lambda frame=frame: frame) for i, frame in enumerate(frames)), texts=None)


def prepared(spark, folder, patch, seed, partitions, block_size, sense_weights="shared"):
    source, target, pairs = random_world(seed)
    corpora = {
        role: as_corpus(spark, *side, role, partitions) for role, side in [("source", source), ("target", target)]
    }
    words = Dictionary(language("en"), language("en"), tuple(Entry(*pair) for pair in pairs))
    patch.setattr(graphs, "corpus", lambda _, side: corpora[side.role])
    patch.setattr("crossnym.corpus.contexts.dictionary", lambda _: Lazy("dictionary", lambda: words))
    base = {"languages": "en-en", "graph": {"min_count": DELTA}, "context": {"window": WINDOW}}
    base["holistic"] = {"block_size": block_size, "sense_weights": sense_weights}

    def run(threshold=None, **holistic_settings):
        settings = load_settings(base, {"threshold": threshold, "holistic": holistic_settings})
        return Run(Workspace(spark, str(folder)), "", "", settings)

    oracle = Holistic(Graph(*source, DELTA, WINDOW), Graph(*target, DELTA, WINDOW), pairs, sense_weights)
    rows = {sorted(source[1]).index(name): i for i, name in enumerate(oracle.source.nodes)}
    columns = {sorted(target[1]).index(name): j for j, name in enumerate(oracle.target.nodes)}

    def dense(pairs):
        matrix = np.zeros_like(oracle.e)
        for pair in pairs.to_pylist() if isinstance(pairs, pa.Table) else pairs.collect():
            matrix[rows[pair["source"]], columns[pair["target"]]] = pair["score"]
        return matrix

    return SimpleNamespace(run=run, oracle=oracle, dense=dense, rows=rows, columns=columns)


def pairs_of(table):
    return list(zip(table["source"].to_pylist(), table["target"].to_pylist(), strict=True))


@pytest.fixture(scope="module")
def world(spark, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        yield prepared(spark, tmp_path_factory.mktemp("holistic"), patch, seed=2, partitions=2, block_size=4)


def assert_agrees_with_the_dense_paper(world, run):
    oracle, theta, both = world.oracle, run.settings.threshold, graphs.entity_graphs(run)
    initial, first = graphs.initial_similarity(run, both, "E×EC"), oracle.e * oracle.ec
    np.testing.assert_allclose(world.dense(initial.value), first, atol=1e-6)

    supports = reinforcement.supports(run, both, initial, theta, with_rc=True).value.collect()
    assert len(supports) > 50
    for row in supports:
        source_edge = oracle.source.edges[world.rows[row.source], world.rows[row.source_neighbour]]
        target_edge = oracle.target.edges[world.columns[row.target], world.columns[row.target_neighbour]]
        assert row.relation == pytest.approx(oracle.rc[source_edge, target_edge], abs=1e-6)

    final = reinforcement.reinforced(run, both, initial, Variant(theta, GAMMA))
    last = oracle.reinforce(first, WEIGHT, GAMMA, theta, rounds=run.settings.holistic.max_rounds)
    assert np.abs(last - (1 - WEIGHT) * first).max() > 0.03
    np.testing.assert_allclose(world.dense(final.scores.value), last, atol=1e-6)
    return last


def test_the_pipeline_agrees_with_the_dense_paper(world):
    run = world.run(LEAST_SWEPT_THETA, max_rounds=12, tolerance=1e-6)
    last, mined = assert_agrees_with_the_dense_paper(world, run), holistic.mine(run)
    assert pairs_of(mined.accepted) == world.oracle.match(last, LEAST_SWEPT_THETA)
    assert mined.convergence[-1] < 1e-6 < mined.convergence[0]
    assert run.warnings == []


def test_it_agrees_under_the_papers_sense_weights_and_in_many_partitions(spark, tmp_path, monkeypatch):
    spark.conf.set("spark.sql.shuffle.partitions", 17)
    try:
        world = prepared(spark, tmp_path, monkeypatch, seed=3, partitions=17, block_size=3, sense_weights="paper")
        assert world.oracle.cosine_of_equals < 0.9  # or the dictionary would be too plain to tell the weights apart
        assert_agrees_with_the_dense_paper(world, world.run(THETA, max_rounds=2))
    finally:
        spark.conf.set("spark.sql.shuffle.partitions", 2)


def test_a_sweep_gives_what_its_variants_give_alone(world):
    run, oracle = world.run(max_rounds=3), world.oracle
    both, variants = graphs.entity_graphs(run), [Variant(LEAST_SWEPT_THETA, 0), Variant(0.2, 0.3), Variant(0.35, 1)]
    every = list(range(len(both.source.names)))
    scores = dict(swept(run, both, graphs.initial_similarity(run, both, "E×EC"), variants, every))
    asked = oracle.source.nodes[::2]
    tried = trials(run, both, "holistic", [SimpleNamespace(source=name) for name in asked])
    for theta, gamma in variants:
        expected = oracle.reinforce(oracle.e * oracle.ec, WEIGHT, gamma, theta, rounds=3)
        np.testing.assert_allclose(world.dense(scores[theta, gamma]), expected, atol=1e-6)
        matched = [pair for pair in oracle.match(expected, theta) if pair[0] in asked]
        assert pairs_of(tried[Choice(theta, gamma)].accepted) == matched != []


def test_a_run_in_which_no_pair_lends_support_says_so(world):
    run = world.run(threshold=1)
    assert holistic.mine(run).convergence == [0]
    assert [warning[:21] for warning in run.warnings] == ["No pair lends support"]


def test_without_reinforcement_the_first_scores_are_matched(world):
    run, oracle = world.run(reinforcement_weight=0), world.oracle
    mined = holistic.mine(run)
    assert pairs_of(mined.accepted) == oracle.match(oracle.e * oracle.ec, THETA) != []
    assert mined.convergence == run.warnings == []


def test_top_k_keeps_each_sources_best_across_blocks(world):
    run, expected = world.run(top_k=2), world.oracle.e * world.oracle.ec
    kept = world.dense(graphs.initial_similarity(run, graphs.entity_graphs(run), "E×EC").value)
    np.testing.assert_allclose(np.sort(kept)[:, -2:], np.sort(expected)[:, -2:], atol=1e-6)
    assert (np.count_nonzero(kept, axis=1) <= 2).all()


def test_e_takes_each_sources_nearest_spelling(world):
    oracle = world.oracle
    nearest = zip(oracle.source.nodes, oracle.e.round(12).argmax(1), oracle.e.max(1), strict=True)
    mined = e.mine(world.run())
    assert pairs_of(mined.accepted) == [(n, oracle.target.nodes[j]) for n, j, s in nearest if s >= mined.threshold]
    assert len(mined.accepted) > 2


def test_you_reinforces_spellings_without_rc(world):
    run = world.run(max_rounds=2)
    oracle, mined = world.oracle, you.mine(run)
    expected = oracle.match(oracle.reinforce(oracle.e, WEIGHT, 0, mined.threshold, rounds=2), mined.threshold)
    assert pairs_of(mined.accepted) == expected != []
    assert "holistic.max_rounds" in run.warnings[0]


def test_shao_takes_the_best_average_rank_within_both_top_lists(world):
    oracle, expected = world.oracle, []
    for i, name in enumerate(oracle.source.nodes):
        rivals = np.flatnonzero(oracle.comparable[i])
        by_name, by_context = (sorted(rivals, key=lambda j: -round(s[i, j], 12))[:2] for s in (oracle.e, oracle.ec))
        if both := sorted(set(by_name) & set(by_context)):
            best = min(both, key=lambda j: by_name.index(j) + by_context.index(j))
            expected.append((name, oracle.target.nodes[best]))
    assert pairs_of(shao.mine(world.run(top_m=2)).accepted) == expected != []


def test_the_plan_stays_the_same_size_and_no_scratch_is_left(world, spark):
    run = world.run(max_rounds=4, tolerance=0)
    both = graphs.entity_graphs(run)
    final = reinforcement.reinforced(run, both, graphs.initial_similarity(run, both, "E"), Variant(0.7, 0))
    assert len(final.convergence) == 4
    assert final.scores.value._jdf.queryExecution().optimizedPlan().children().size() == 0
    assert not [child for child in run.files.children(run.workspace.root) if child.name.startswith("_")]
