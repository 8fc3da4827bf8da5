"""The five chunk tag schemes, over any units: characters or words.

units   小 泉 は 日 朝
IOB1    I  I  O  I  B      B opens a chunk that touches one of its own label
IOB2    B  I  O  B  B
IOE1    I  I  O  E  I      E closes a chunk that touches one of its own label
IOE2    I  E  O  E  E
SE      B  E  O  S  S      Start/End
"""

from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np

from spacy_irex_ner.entities import Entity

SchemeName = Literal["IOB1", "IOB2", "IOE1", "IOE2", "SE"]
OUTSIDE = 0

_PREFIXES = {"IOB1": "BI", "IOB2": "BI", "IOE1": "IE", "IOE2": "IE", "SE": "BIES"}


class TagScheme:
    """Numbers the tags of a label set: `OUTSIDE` first, then each label's tags together.

    `allowed[a, b]` says whether tag b may follow tag a; `allowed_first` and `allowed_last` say
    which tags may open and close a sequence.
    """

    def __init__(self, name: SchemeName, labels: Sequence[str]) -> None:
        self.name = name
        self.labels = tuple(labels)
        self.parts = [("O", "")] + [(p, label) for label in labels for p in _PREFIXES[name]]
        self.tags = [f"{prefix}-{label}" if label else prefix for prefix, label in self.parts]
        self._numbers = {part: number for number, part in enumerate(self.parts)}
        self.allowed = np.array([[self._may_follow(a, b) for b in self.parts] for a in self.parts])
        self.allowed_first = self.allowed[OUTSIDE]
        self.allowed_last = self.allowed[:, OUTSIDE]

    def encode(self, entities: Iterable[Entity], length: int) -> list[int]:
        """Tag `length` units; the entities' offsets count units."""
        entities = list(entities)
        starts = {(entity.start, entity.label) for entity in entities}
        ends = {(entity.end, entity.label) for entity in entities}
        tags = [OUTSIDE] * length
        for start, end, label, _ in entities:
            prefixes = ["I"] * (end - start)
            if self.name in ("IOB2", "SE") or (self.name == "IOB1" and (start, label) in ends):
                prefixes[0] = "B"
            if self.name in ("IOE2", "SE") or (self.name == "IOE1" and (end, label) in starts):
                prefixes[-1] = "S" if prefixes[-1] == "B" else "E"
            tags[start:end] = [self._numbers[prefix, label] for prefix in prefixes]
        return tags

    def decode(self, tags: Sequence[int] | np.ndarray) -> list[Entity]:
        """The entities of a tag sequence. An illegal sequence loses no tagged unit."""
        numbers = np.asarray(tags)
        entities: list[Entity] = []
        open_end, open_label = -1, ""
        for index in np.flatnonzero(numbers).tolist():
            prefix, label = self.parts[numbers[index]]
            if prefix in "IE" and index == open_end and label == open_label:
                entities[-1] = Entity(entities[-1].start, index + 1, label)
            else:
                entities.append(Entity(index, index + 1, label))
            open_end, open_label = -1 if prefix in "ES" else index + 1, label
        return entities

    def _may_follow(self, before: tuple[str, str], after: tuple[str, str]) -> bool:
        same_label = before[1] == after[1]
        if self.name == "SE":
            if before[0] in "BI":
                return same_label and after[0] in "IE"
            return after[0] not in "IE"
        needs_neighbour = {
            "IOB1": after[0] == "B",
            "IOB2": after[0] == "I",
            "IOE1": before[0] == "E",
            "IOE2": before[0] == "I",
        }
        return same_label or not needs_neighbour[self.name]
