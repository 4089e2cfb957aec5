import numpy as np
from scipy import sparse

from crossnym.corpus.stages.articles import ARTICLE_VECTORS, Search, nearest_articles
from crossnym.engine.frames import distribute
from crossnym.engine.sparse_rows import cells_of


def test_undated_articles_are_found_through_the_strongest_postings_of_all_partitions(spark):
    rng = np.random.default_rng(0)
    sources, targets = ((rng.random((count, 12)) * (rng.random((count, 12)) < 0.4)).astype("f4") for count in (9, 40))

    def frame(vectors, first):
        rows = {"doc": first + np.arange(len(vectors)), "date": [None] * len(vectors)}
        return distribute(spark, rows | cells_of(sparse.csr_array(vectors)), ARTICLE_VECTORS).repartition(3)

    found = nearest_articles(frame(sources, 0), frame(targets, 2**40), Search(12, 2, None, postings=5)).collect()
    scores = sources @ (targets * (targets >= np.sort(targets, axis=0)[-5])).T
    expected = {(i, 2**40 + j) for i, own in enumerate(scores) for j in np.argsort(-own)[:2] if own[j] > 0}
    assert {(row.source_doc, row.target_doc) for row in found} == expected
