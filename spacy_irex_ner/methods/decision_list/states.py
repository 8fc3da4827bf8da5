"""The decisions: chunking states of the two encodings, by the paper's names (section 3.2)."""

from collections.abc import Sequence

from spacy_irex_ner.learning.schemes import TagScheme

_START_END_LETTERS = {"B": "S", "I": "C", "E": "E", "S": "U"}


def chunking_states(encoding: str, labels: Sequence[str]) -> TagScheme:
    return TagScheme("SE" if encoding == "start-end" else "IOB1", labels)


def state_names(scheme: TagScheme) -> list[str]:
    """O, and for each label either I and B, or S (start), C (middle), E (end) and U (unique)."""
    letters = _START_END_LETTERS if scheme.name == "SE" else {}
    return [
        f"{label}_{letters.get(prefix, prefix)}" if label else "O" for prefix, label in scheme.parts
    ]
