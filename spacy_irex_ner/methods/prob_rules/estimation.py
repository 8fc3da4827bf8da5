"""Estimates the probability of each tag at each position of each sub-pattern (section 3.2)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spacy_irex_ner.methods.prob_rules.corpus import UNKNOWN, Corpus
from spacy_irex_ner.methods.prob_rules.points import END, START
from spacy_irex_ner.methods.prob_rules.rules import Rule
from spacy_irex_ner.storage import PlainData

POSITIONS = ("ST", "ED", "MD-ST", "MD-ED")
"""Figure 4. A position's number, modulo 2, is the point of a word that it stands on."""

_MIDDLE = 2


class Sightings(NamedTuple):
    """Each time that a counter stood on a known word of the corpus, and on which of its points.

    A counter is one position of one sub-pattern: `4 * sub-pattern + position`.
    """

    counters: np.ndarray
    places: np.ndarray
    points: np.ndarray


def sightings(hits: np.ndarray, corpus: Corpus) -> Sightings:
    parts, starts, ends = hits.T
    lengths = ends - starts
    hit = np.repeat(np.arange(len(hits), dtype=np.intc), lengths)
    places = np.arange(len(hit), dtype=np.intc) - (np.cumsum(lengths) - ends).astype(np.intc)[hit]
    known = corpus.pairs[places] != UNKNOWN
    hit, places = hit[known], places[known]
    first = len(POSITIONS) * parts[hit]
    at_starts = first + np.where(places == starts[hit], START, _MIDDLE + START).astype(np.intc)
    at_ends = first + np.where(places == ends[hit] - 1, END, _MIDDLE + END).astype(np.intc)
    points = np.repeat(np.array([START, END], np.int8), len(places))
    return Sightings(np.r_[at_starts, at_ends], np.tile(places, 2), points)


def count_tags(seen: Sightings, corpus: Corpus, part_count: int) -> np.ndarray:
    """freq(T), as `[sub-pattern, position, tag]`."""
    shape = part_count, len(POSITIONS), corpus.tags.count
    cells = seen.counters.astype(np.int64) * shape[2] + corpus.point_tags[seen.points, seen.places]
    return np.bincount(cells, corpus.weights[seen.places], int(np.prod(shape))).reshape(shape)


def m_estimate(counts: np.ndarray, prior: np.ndarray, m: float) -> np.ndarray:
    """Formula 1: p'(T) = (freq(T) + M p(T)) / (n + M), with M = m n. All zero where n is."""
    n = counts.sum(axis=-1, keepdims=True)
    return (counts + m * n * prior) / np.where(n > 0, n + m * n, 1)


class CountedRules:
    """The counters of the rules that training saw, and the weight of each one's vote."""

    def __init__(self, data: PlainData, tag_count: int) -> None:
        self._first = dict(zip(data["keys"], np.cumsum([0, *data["sizes"]]).tolist(), strict=False))
        self._counts = np.zeros((sum(data["sizes"]) + 1, len(POSITIONS), tag_count), np.float32)
        self._counts.flat[np.cumsum(data["gaps"], dtype=np.int64)] = data["counts"]
        self._weights = np.zeros(self._counts.shape[:2], np.float32)
        self._weights[self._counts.any(axis=2)] = data["weights"]

    @staticmethod
    def pack(rules: Sequence[Rule], counts: np.ndarray, weights: np.ndarray) -> PlainData:
        """As lists, which are stored compressed."""
        counts = counts.astype(np.float32)
        cells = np.flatnonzero(counts)
        return {
            "keys": [rule.key for rule in rules],
            "sizes": [len(rule.parts) for rule in rules],
            "gaps": np.diff(cells, prepend=0).tolist(),
            "counts": counts.flat[cells].tolist(),
            "weights": [float(f"{weight:.2g}") for weight in weights[counts.any(axis=2)]],
        }

    def of(self, rules: Sequence[Rule]) -> tuple[np.ndarray, np.ndarray]:
        """The counts and weights of these rules' sub-patterns; zeros for a rule that is new."""
        rows: list[int] = []
        for rule in rules:
            first, size = self._first.get(rule.key), len(rule.parts)
            rows += [-1] * size if first is None else range(first, first + size)
        return self._counts[rows], self._weights[rows]
