"""The tags at the start point and the end point of a word (section 2.1).

A start is NONE, LABEL-st or LABEL-md, and an end is NONE, LABEL-ed or LABEL-md. The pairs that the
adjacency constraint allows are exactly the tags of the Start/End scheme, which decodes them.
"""

from collections.abc import Sequence

import numpy as np

from spacy_irex_ner.learning.decoding import SchemeDecoder
from spacy_irex_ner.learning.schemes import TagScheme

START, END = 0, 1

# Keeps a path open where m = 0 leaves a probability of zero.
_LEAST_PROBABILITY = 1e-20


class PointTags:
    """`of_pair[START or END, scheme tag]` is a point tag, and `names` names those likewise."""

    def __init__(self, labels: Sequence[str]) -> None:
        self.scheme = TagScheme("SE", labels)
        self.decoder = SchemeDecoder(self.scheme)
        self.count = 1 + 2 * len(labels)
        self.names = [
            ["NONE", *(f"{label}-{role}" for label in labels for role in (outer, "md"))]
            for outer in ("st", "ed")
        ]
        outer_tag = {label: 1 + 2 * number for number, label in enumerate(labels)}
        self.of_pair = np.array(
            [
                [0]
                + [outer_tag[label] + (prefix in inner) for prefix, label in self.scheme.parts[1:]]
                for inner in ("IE", "BI")
            ]
        )

    def pair_scores(self, probabilities: np.ndarray) -> np.ndarray:
        """log p(start tag) + log p(end tag), from `probabilities[word, point, tag]`."""
        starts = probabilities[:, START].take(self.of_pair[START], axis=1)
        ends = probabilities[:, END].take(self.of_pair[END], axis=1)
        return np.log(np.maximum(starts * ends, _LEAST_PROBABILITY**2))

    def at_points(self, by_pair: np.ndarray) -> np.ndarray:
        """Counts or probabilities `[..., scheme tag]` as `[..., point, tag]`."""
        return np.stack([by_pair @ np.eye(self.count)[tags] for tags in self.of_pair], axis=-2)
