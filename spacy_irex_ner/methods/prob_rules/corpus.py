"""The training corpus as one row of places: each sentence's words between two edges."""

from collections.abc import Sequence

import numpy as np

from spacy_irex_ner.methods.prob_rules.points import PointTags
from spacy_irex_ner.text.morphemes import GoldWords

UNKNOWN = -1


class Corpus:
    """`pairs` are the gold tags of the Start/End scheme, or `UNKNOWN`, and `point_tags[point]` the
    same at the points of words. A sentence's opening edge is at its entry in `starts`."""

    def __init__(self, sentences: Sequence[GoldWords], tags: PointTags) -> None:
        self.sentences = sentences
        self.tags = tags
        sizes = [len(sentence.words) + 2 for sentence in sentences]
        self.starts = np.cumsum([0, *sizes[:-1]]).tolist()
        self.pairs = np.full(sum(sizes), UNKNOWN, np.int32)
        self.weights = np.zeros(sum(sizes))
        for start, (words, entities, known, weight) in zip(self.starts, sentences, strict=True):
            places = slice(start + 1, start + 1 + len(words))
            self.pairs[places] = tags.scheme.encode(entities, len(words))
            self.weights[places] = np.multiply(known, weight)
        self.pairs[self.weights <= 0] = UNKNOWN
        self.point_tags = tags.of_pair[:, self.pairs].astype(np.int32)
        self.known = np.flatnonzero(self.pairs != UNKNOWN)

    def prior(self) -> np.ndarray:
        """p(T), as `[point, tag]`."""
        pair_count = len(self.tags.scheme.tags)
        counts = np.bincount(self.pairs[self.known], self.weights[self.known], pair_count)
        return self.tags.at_points(counts / counts.sum())
