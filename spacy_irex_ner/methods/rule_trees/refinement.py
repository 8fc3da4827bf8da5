"""Section 2.2: a decision tree for each rule, which removes its unlikely candidates."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from spacy_irex_ner.learning.trees import DecisionTree, fit_tree
from spacy_irex_ner.methods.rule_trees.features import RARE, as_rare, attribute
from spacy_irex_ner.methods.rule_trees.rules import Element, Rule
from spacy_irex_ner.storage import PlainData

OUTCOMES = ("reject", "accept")
FEWEST_OCCURRENCES = 3

_FEWEST_IN_LEAF = 2
_PRUNING_BITS = 6.0


class Example(NamedTuple):
    features: Sequence[str]
    positive: bool
    weight: float


class RefinedRule:
    """A rule with the weight of its examples and, unless it accepts or rejects all, a tree.

    `usual` holds, for each attribute whose rarity the tree asks about, the values that aren't rare.
    """

    def __init__(self, data: PlainData) -> None:
        self.data = data
        elements, *right_side = data["rule"]
        self.rule = Rule(tuple(Element(*element) for element in elements), *right_side)
        self.negatives, self.positives = data["examples"]
        self.tree = DecisionTree(data["tree"]) if data["tree"] else None
        self._usual = [(rare, frozenset(values)) for rare, values in data["usual"].items()]
        counts = self.tree.counts.tolist() if self.tree else [data["examples"]]
        self._confidences = [_confidence(*count) for count in counts]

    @property
    def ever_accepts(self) -> bool:
        return any(self._confidences)

    def confidence(self, features: Sequence[str]) -> float:
        """How likely a candidate is right, or 0 if it is rejected."""
        return self._confidences[self.tree.leaf(self.sample(features)) if self.tree else 0]

    def sample(self, features: Sequence[str]) -> set[str]:
        sample = set(features)
        sample.update([rare for rare, usual in self._usual if usual.isdisjoint(sample)])
        return sample


def refine(rule: Rule, examples: Sequence[Example], grow_tree: bool) -> RefinedRule:
    negatives, positives = (
        sum(e.weight for e in examples if e.positive == p) for p in (False, True)
    )
    data: PlainData = {"rule": rule, "examples": [negatives, positives], "tree": None, "usual": {}}
    if grow_tree and positives and negatives and len(examples) >= 2 * _FEWEST_IN_LEAF:
        counts = Counter(chain.from_iterable(example.features for example in examples))
        kept = {f: f if count >= FEWEST_OCCURRENCES else as_rare(f) for f, count in counts.items()}
        tree = fit_tree(
            (map(kept.__getitem__, example.features) for example in examples),
            [int(example.positive) for example in examples],
            len(OUTCOMES),
            weights=[example.weight for example in examples],
            min_leaf=_FEWEST_IN_LEAF,
            pruning=_PRUNING_BITS,
        )
        if tree.features:
            data["tree"] = tree.data
            data["usual"] = {
                rare: sorted(f for f in kept if kept[f] == f and attribute(f) == attribute(rare))
                for rare in tree.features
                if rare.endswith(RARE)
            }
    return RefinedRule(data)


def _confidence(negatives: float, positives: float) -> float:
    """Laplace's estimate, where positive examples are no fewer than negative ones."""
    return (positives + 1) / (positives + negatives + 2) if positives >= negatives else 0.0
