"""Training sentences as arrays: their evidence, and what their gold labels allow."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spacy_irex_ner.entities import AnnotatedText
from spacy_irex_ner.learning.kernel import lattice
from spacy_irex_ner.learning.kernel.evidence import EvidenceReader
from spacy_irex_ner.methods.ner.grammar import find_patterns
from spacy_irex_ner.text.analyzers import sudachi_long

_FREE = lattice.MAY_BE_OUTSIDE | lattice.MAY_BEGIN | lattice.MAY_CONTINUE | lattice.MAY_END


class Example(NamedTuple):
    """`words` has a row for each word; every other array has one for each character."""

    words: np.ndarray
    characters: np.ndarray
    permits: np.ndarray
    allowed_labels: np.ndarray
    weights: np.ndarray


class Batch(NamedTuple):
    """Examples laid end to end."""

    joined: Example
    word_bounds: np.ndarray
    character_bounds: np.ndarray


def read_evidence(reader: EvidenceReader, sentence: str) -> tuple[np.ndarray, np.ndarray]:
    patterns = find_patterns(sentence, reader.kinds_of)
    return reader.read(sentence, sudachi_long().tokenize(sentence), patterns)


def make_example(reader: EvidenceReader, sentence: AnnotatedText, labels: Sequence[str]) -> Example:
    """Partial labels stay partial: training sums over every tagging that they allow.

    An optional span is free to hold any entities, unless its possible labels leave out NONE: then
    it is one entity of one of them. Plain text may hold only the labels that are `unmarked`.
    """
    length = len(sentence.text)
    permits = np.full(length, _FREE, np.uint8)
    allowed = np.tile(
        np.array([label in sentence.unmarked for label in labels], np.uint8), (length, 1)
    )
    spans = [(entity.start, entity.end, (entity.label,)) for entity in sentence.entities]
    for start, end, possible in [*spans, *sentence.optional]:
        known = [label in possible for label in labels]
        allowed[start:end] = known if any(known) else True
        if any(known) and "NONE" not in possible:
            permits[start:end] = lattice.MAY_CONTINUE
            permits[start] |= lattice.MAY_BEGIN
            permits[end - 1] |= lattice.MAY_END
    for start, end in sentence.stretches():
        permits[[start, end % length]] &= ~np.uint8(lattice.MAY_CONTINUE)
    # A weight below 1 is the trainer's to apply: it shows the sentence in fewer epochs.
    weights = np.full(length, max(sentence.weight, 1), np.float32)
    return Example(*read_evidence(reader, sentence.text), permits, allowed, weights)


def make_batch(examples: Sequence[Example]) -> Batch:
    return Batch(
        Example(*map(np.concatenate, zip(*examples, strict=True))),
        np.cumsum([0, *(len(example.words) for example in examples)], dtype=np.intp),
        np.cumsum([0, *(len(example.characters) for example in examples)], dtype=np.intp),
    )


def shuffled_batches(
    examples: Sequence[Example], size: int, random: np.random.Generator
) -> list[list[Example]]:
    """Sentences of about one length go together, which saves the network padding."""
    lengths = np.array([len(example.words) for example in examples])
    order = np.argsort(lengths * random.uniform(0.85, 1.15, len(examples)))
    starts = random.permutation(np.arange(0, len(order), size))
    return [[examples[index] for index in order[start : start + size]] for start in starts]
