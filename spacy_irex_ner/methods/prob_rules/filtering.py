"""Judges rules by entropy, and turns those that pass into deterministic ones (section 8)."""

import numpy as np

from spacy_irex_ner.methods.prob_rules.points import PointTags
from spacy_irex_ner.methods.prob_rules.rules import Rule, Tag


def rule_entropy(counts: np.ndarray) -> float:
    """The mean over the positions that have counts of -Σ p log₂ p, with p = freq(T) / n."""
    counters = counts[counts.any(axis=-1)].astype(float)
    shares = counters / counters.sum(axis=-1, keepdims=True)
    shares = shares[shares > 0]
    return float(np.sum(shares * np.log2(1 / shares)) / len(counters))


def converted(rule: Rule, counts: np.ndarray, tags: PointTags) -> Rule:
    """The rule with the most plausible consistent tags at its sub-patterns' ST and ED.

    A sub-pattern weighs as much as it is present, so a rare optional one can't overrule the rest.
    """
    outer = counts[:, :2]
    times = outer.sum(axis=-1, keepdims=True)
    scores = tags.pair_scores(outer / np.where(times > 0, times, 1)) * times[:, 0]
    entities = tags.scheme.decode(tags.decoder.best_path(scores))
    return rule._replace(
        tags=tuple(Tag(start, end - 1, label) for start, end, label, _ in entities)
    )
