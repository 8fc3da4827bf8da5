"""The traditional system (section 2.2): a rule that fires assigns the tags written on it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spacy_irex_ner.entities import Entity
from spacy_irex_ner.learning.decoding import without_overlaps
from spacy_irex_ner.methods.prob_rules.detection import Detector
from spacy_irex_ner.methods.prob_rules.points import END, START, PointTags
from spacy_irex_ner.methods.prob_rules.rules import Tag


class Assignment(NamedTuple):
    """`entity` counts words, and its label may be `NONE`."""

    entity: Entity
    rule: int


class WrittenTags:
    """Applies the tags of the rules numbered `applied`, of which those below `own` are the user's.

    Of tags that overlap the user's wins, then the longer, then that of the earlier rule.
    """

    def __init__(
        self,
        detector: Detector,
        applied: Sequence[int],
        own: int,
        counts: np.ndarray,
        tags: PointTags,
    ) -> None:
        self._own = own
        self._opening: dict[int, tuple[int, str, float, int]] = {}
        for rule in applied:
            parts = detector.parts_of(rule)
            for tag in detector.rules[rule].tags:
                score = _reliability(tag, counts[parts], tags.scheme.labels)
                self._opening[parts.start + tag.first] = (
                    tag.last - tag.first,
                    tag.label,
                    score,
                    rule,
                )
        self._opens = np.zeros(len(counts), bool)
        self._opens[list(self._opening)] = True

    def assign(self, hits: np.ndarray, word_count: int) -> list[Assignment]:
        if not self._opening:
            return []
        candidates = []
        for hit in np.flatnonzero(self._opens[hits[:, 0]]).tolist():
            further, label, score, rule = self._opening[hits.item(hit, 0)]
            start = max(hits.item(hit, 1) - 1, 0)
            end = min(hits.item(hit + further, 2) - 1, word_count)
            if start < end:
                candidates.append(Assignment(Entity(start, end, label, score), rule))
        candidates.sort(key=lambda c: (c.rule >= self._own, c.entity.start - c.entity.end, c.rule))
        return without_overlaps(candidates, lambda candidate: candidate.entity)


def _reliability(tag: Tag, counts: np.ndarray, labels: Sequence[str]) -> float:
    """How often the tag's label was right in training, by Laplace's rule; 1 with no counts.

    It is judged at the outer points of its sub-patterns, and the worse point counts.
    """
    if tag.label not in labels or not counts.any():
        return 1.0
    first = 1 + 2 * labels.index(tag.label)
    points = counts[tag.first : tag.last + 1, [START, END]].sum(axis=0)
    return float(np.min((points[:, first : first + 2].sum(axis=1) + 1) / (points.sum(axis=1) + 2)))
