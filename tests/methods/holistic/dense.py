"""Kim et al. (2011) in dense numpy, straight from the paper, sharing no code with the product.

A corpus is a list of documents, and a document a list of tokens: a name (a key of `types`), a word, or None for a
stop word.
"""

from collections import Counter
from itertools import combinations

import numpy as np


def edit_distance(a, b):
    row = list(range(len(b) + 1))
    for i, x in enumerate(a, 1):
        previous, row = row, [i]
        for j, y in enumerate(b, 1):
            row.append(min(previous[j] + 1, row[-1] + 1, previous[j - 1] + (x != y)))
    return row[-1]


def log_odds(counts):
    row, column, total = counts.sum(1, keepdims=True), counts.sum(0, keepdims=True), counts.sum()
    odds = (counts + 0.5) * (total - row - column + counts + 0.5) / ((row - counts + 0.5) * (column - counts + 0.5))
    return np.where(counts > 0, np.log(odds), 0)


class Graph:
    def __init__(self, documents, types, delta, window):
        self.frequency = Counter(token for document in documents for token in document if token)
        self.nodes = sorted(name for name in types if self.frequency[name] > delta)
        self.types = np.array([types[name] for name in self.nodes])
        self.words = sorted(set(self.frequency) - set(types))
        near = {name: Counter() for name in self.nodes}
        for document in documents:
            for i, token in enumerate(document):
                if token in near:
                    near[token].update(document[max(i - window // 2, 0) : i + window // 2 + 1])
        self.node_vectors = log_odds(np.array([[near[name][word] for word in self.words] for name in self.nodes]))
        self.edges, bags = {}, []
        for (i, a), (j, b) in combinations(enumerate(self.nodes), 2):
            shared = [document for document in documents if a in document and b in document]
            if len(shared) > delta:
                self.edges[i, j] = self.edges[j, i] = len(bags)
                bags.append([sum(document.count(word) for document in shared) for word in self.words])
        self.edge_vectors = log_odds(np.array(bags))

    def shares(self, senses, other):
        """For each (own word, its translation), how much of the word goes to it: as often as the translation occurs."""
        return np.array([other.frequency[t] / sum(other.frequency[u] for v, u in senses if v == w) for w, t in senses])

    def split(self, vectors, senses, shares):
        return vectors[:, [self.words.index(word) for word, _ in senses]] * shares


def cosines(a, b):
    norms = np.outer(np.linalg.norm(a, axis=1), np.linalg.norm(b, axis=1))
    return a @ b.T / np.where(norms > 0, norms, 1)


def greedy(offers, theta):
    chosen = []
    for score, u, v in sorted(offers, key=lambda offer: (-round(offer[0], 12), offer[1], offer[2])):
        if round(score, 12) >= theta and all(u != p and v != q for _, p, q in chosen):
            chosen.append((score, u, v))
    return chosen


class Holistic:
    def __init__(self, source, target, dictionary, sense_weights):
        self.source, self.target = source, target
        senses = [(w, t) for w, t in dictionary if w in source.words and t in target.words]
        back = [(t, w) for w, t in senses]
        self.comparable = source.types[:, None] == target.types[None, :]
        e = [[1 - edit_distance(a.lower(), b.lower()) / (len(a) + len(b)) for b in target.nodes] for a in source.nodes]
        left, right = source.shares(senses, target), target.shares(back, source)
        if sense_weights == "shared":
            left = right = np.sqrt(left * right)
        self.cosine_of_equals = cosines(left[None], right[None])[0, 0]
        ec = cosines(source.split(source.node_vectors, senses, left), target.split(target.node_vectors, back, right))
        self.e, self.ec = self.min_max(np.array(e)), self.min_max(ec)
        self.rc = self.scaled(
            cosines(source.split(source.edge_vectors, senses, left), target.split(target.edge_vectors, back, right))
        )

    def scaled(self, rc):
        """Min-max over the edge pairs that join two sources and their best targets."""
        best = np.where(self.comparable, self.e * self.ec, -1).round(12).argmax(1)
        among_best = [
            rc[edge, self.target.edges[best[i], best[u]]]
            for (i, u), edge in self.source.edges.items()
            if (best[i], best[u]) in self.target.edges
        ]
        low, high = min(0, *among_best), max(among_best)
        return np.clip((rc - low) / (high - low), 0, 1)

    def min_max(self, scores):
        low, high = scores[self.comparable].min(), scores[self.comparable].max()
        return np.where(self.comparable, (scores - low) / (high - low), 0)

    def reinforce(self, initial, weight, gamma, theta, rounds):
        scores = initial
        for _ in range(rounds):
            gains = np.zeros_like(initial)
            for i, j in zip(*np.nonzero(self.comparable), strict=True):
                offers = [
                    (scores[u, v] * self.rc[first, second] ** gamma, u, v)
                    for (a, u), first in self.source.edges.items()
                    if a == i
                    for (b, v), second in self.target.edges.items()
                    if b == j
                ]
                gains[i, j] = sum(score / 2**k for k, (score, _, _) in enumerate(greedy(offers, theta), 1))
            scores = weight * gains + (1 - weight) * initial
        return scores

    def match(self, scores, theta):
        chosen = greedy([(scores[i, j], i, j) for i, j in zip(*np.nonzero(self.comparable), strict=True)], theta)
        return [(self.source.nodes[i], self.target.nodes[j]) for _, i, j in chosen]
