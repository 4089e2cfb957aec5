"""The signal `articles`."""

import numpy as np

from crossnym.kernels.pairs import cells
from crossnym.methods.fused.candidates.proposer import Candidates
from crossnym.methods.fused.signals.base import Features, Measured, Measures, Signal, ramp, ramps


def measure(pairs: Candidates) -> Measures:
    rows, targets, significance = pairs.rows, pairs.target.aliases.leader[pairs.targets], pairs.significance
    return {
        "articles": cells(pairs.batch.articles, rows, targets),
        "source_articles": pairs.batch.articles[:, [-1]].toarray().ravel()[rows],
        "target_articles": pairs.target_articles[targets],
        "article_evidence": cells(significance, rows, targets),
        "best_article_evidence": significance.max(axis=1).toarray().ravel()[rows],
        "mined": cells(pairs.sides.known_pairs.mined, pairs.sources, pairs.targets),
    }


def features(pairs: Measured) -> Features:
    shared, evidence = pairs["articles"], pairs["article_evidence"]
    of_source, of_target = (shared / (pairs[f"{role}_articles"] + 1) for role in ("source", "target"))
    return {
        **ramps("log evidence", np.log1p(evidence), 0, 1.5, 4, 8),
        "share of the best evidence": evidence / (pairs["best_article_evidence"] + 1),
        "the best, very frequent": ramp(evidence / (pairs["best_article_evidence"] + 1), 0.7, 1) * pairs.very_frequent,
        "share of the source's": np.sqrt(of_source),
        "share of the target's": np.sqrt(of_target),
        "share of both": np.minimum(of_source, of_target),
        "paired when words were learned": pairs["mined"],
        "the source has many": ramp(np.log1p(pairs["source_articles"]), 0, 5),
    }


SIGNAL = Signal(
    "articles",
    "How often the two names stand in articles that tell the same story.",
    features,
    measure,
    ("articles", "source_articles", "target_articles", "article_evidence", "best_article_evidence", "mined"),
)
