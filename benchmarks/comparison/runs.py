"""Trains and tags, once for each method, settings and data."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from comparison.cache import Cache, Record
from comparison.data import Data, Found, digest
from spacy_irex_ner.entities import Entity
from spacy_irex_ner.methods.tagger import Tagger
from spacy_irex_ner.storage import Model


@dataclass(frozen=True)
class Run:
    """A method with these settings, trained on a share of the training texts."""

    method: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    share: float = 1.0

    def but(self, **settings: Any) -> "Run":
        return replace(self, settings={**self.settings, **settings})

    def on(self, share: float) -> "Run":
        return replace(self, share=share)


class Runner:
    """Keys hold every setting, so a changed default counts as a change."""

    def __init__(self, data: Data, store: Cache) -> None:
        self.data = data
        self.store = store
        self._held_out = digest(data.held_out)
        self._part = cache(lambda share: digest(data.part(share)))

    def found(self, run: Run) -> Found:
        """The run's entities in the held-out texts."""
        tagger, training = self._trained(run)
        model = self.store.path(run.method, training["key"], ".model")
        return self._tagged(tagger, training["key"], Model.open(model))

    def training_seconds(self, run: Run) -> float:
        return self._trained(run)[1]["seconds"]

    def bundled(self, method: str) -> Found:
        tagger = Tagger(method)
        checksum = hashlib.sha256(tagger.model.to_bytes()).hexdigest()
        return self._tagged(tagger, {"sha256": checksum}, tagger.model)

    def _trained(self, run: Run) -> tuple[Tagger, Record]:
        tagger = Tagger(run.method, **run.settings)
        key = {"settings": tagger.settings.for_training(), "train": self._part(run.share)}

        def train() -> Record:
            tagger.fit(self.data.part(run.share))
            tagger.model.save(self.store.path(run.method, key, ".model"))
            return {}

        return tagger, self.store.record(run.method, key, train)

    def _tagged(self, tagger: Tagger, source: Record, model: Model) -> Found:
        key = {
            "model": source,
            "settings": tagger.settings.model_dump(mode="json"),
            "dictionaries": tagger.settings.dictionaries(),
            "texts": self._held_out,
        }

        def tag() -> Record:
            tagger.model = model
            return {"found": [tagger.predict(text.text) for text in self.data.held_out]}

        return as_entities(self.store.record(f"{tagger.method}-tags", key, tag))


def as_entities(record: Record) -> Found:
    return [[Entity(*entity) for entity in own] for own in record["found"]]
