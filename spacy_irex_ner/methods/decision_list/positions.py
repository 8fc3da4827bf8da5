"""The training corpus as one row of morphemes, which is how evidence is counted."""

from collections.abc import Sequence

import numpy as np

from spacy_irex_ner.learning.schemes import OUTSIDE, TagScheme
from spacy_irex_ner.methods.decision_list.evidence import (
    REACH,
    Template,
    entity_extent,
)
from spacy_irex_ner.methods.decision_list.features import EDGE, Level, feature_names
from spacy_irex_ner.text.morphemes import GoldWords
from spacy_irex_ner.text.thesaurus import Thesaurus


class Positions:
    """`features[level, position]` indexes `names`. Edges keep the sentences out of reach of each
    other, and `known` lists the positions to learn from."""

    def __init__(
        self, sentences: Sequence[GoldWords], scheme: TagScheme, thesaurus: Thesaurus | None
    ) -> None:
        size = REACH + sum(len(sentence.words) + REACH for sentence in sentences)
        self.state_count = len(scheme.tags)
        self.states = np.full(size, OUTSIDE, np.int32)
        self.weights = np.zeros(size)
        self._before, self._after = np.zeros((2, size), np.int8)
        kinds: dict[tuple[str, str], int] = {}
        kind_at = np.zeros(size, np.int32)
        start = REACH
        for words, entities, known, weight in sentences:
            place = slice(start, start + len(words))
            kind_at[place] = [kinds.setdefault((w.surface, w.pos), len(kinds) + 1) for w in words]
            self.states[place] = scheme.encode(entities, len(words))
            self.weights[place] = np.multiply(known, weight)
            for first, last, _, _ in entities:
                for at in range(first, last):
                    extent = entity_extent(at - first, last - first)
                    self._before[start + at], self._after[start + at] = extent
            start = place.stop + REACH
        self.known = np.flatnonzero(self.weights > 0)

        numbers = {EDGE: 0}
        by_kind = np.zeros((len(kinds) + 1, len(Level)), np.int32)
        for (surface, pos), kind in kinds.items():
            names = feature_names(surface, pos, thesaurus)
            by_kind[kind, : len(names)] = [numbers.setdefault(name, len(numbers)) for name in names]
        self.names = list(numbers)
        self.features = np.ascontiguousarray(by_kind[kind_at].T)

    def allowable(self, template: Template, positions: np.ndarray) -> np.ndarray:
        """Where the variable-length model counts a template: outside entities, everywhere."""
        fits = template.fits_entity(self._before[positions], self._after[positions])
        return fits | (self.states[positions] == OUTSIDE)
