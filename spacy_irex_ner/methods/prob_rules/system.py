"""A trained model under its tagging settings: which rules take part, and what each one says."""

from collections.abc import Sequence

import numpy as np

from spacy_irex_ner.learning.trees import DecisionTree
from spacy_irex_ner.methods.prob_rules.detection import Detector
from spacy_irex_ner.methods.prob_rules.deterministic import WrittenTags
from spacy_irex_ner.methods.prob_rules.estimation import CountedRules, m_estimate
from spacy_irex_ner.methods.prob_rules.exhaustive import Dictionaries
from spacy_irex_ner.methods.prob_rules.facts import FactFinder, Facts
from spacy_irex_ner.methods.prob_rules.filtering import converted, rule_entropy
from spacy_irex_ner.methods.prob_rules.points import PointTags
from spacy_irex_ner.methods.prob_rules.rule_file import BUILTIN_RULES, parse_rules
from spacy_irex_ner.methods.prob_rules.rule_set import (
    check_marks,
    distinct,
    generated_rules,
    own_rules,
)
from spacy_irex_ner.methods.prob_rules.rules import NONE, Rule
from spacy_irex_ner.methods.prob_rules.settings import ProbRulesSettings
from spacy_irex_ner.methods.prob_rules.tree import TrigramTree
from spacy_irex_ner.storage import PlainData
from spacy_irex_ner.text.thesaurus import Thesaurus


class RuleSystem:
    """The rules numbered in `as_written` assign their tags, and the others vote.

    `votes[sub-pattern, position]` and `tree_votes[node, point]` are probabilities of tags, scaled
    by the vote's weight.
    """

    def __init__(self, data: PlainData, labels: Sequence[str], settings: ProbRulesSettings) -> None:
        self.settings = settings
        self.tags = PointTags(labels)
        self.prior = data["prior"]
        self.own = own_rules(settings.rules, data["own_rules"])
        check_marks(self.own.rules, labels)
        builtin_text = data["builtin_rules"] if settings.builtin_rules else ""
        self.builtin = parse_rules(builtin_text, BUILTIN_RULES.name)
        dictionaries = {
            label: Dictionaries(*lists) for label, lists in data["dictionaries"].items()
        }

        offered = distinct(
            self.own.rules
            + self.builtin.rules
            + generated_rules(dictionaries, settings.exhaustive_rules)
        )
        counts, weights = CountedRules(data["counted"], self.tags.count).of(offered)
        rules, rows, self.as_written, own_count = self._choose(offered, counts)
        self.counts = counts[rows]
        facts = Facts()
        self.detector = Detector(rules, facts)
        self.written = WrittenTags(
            self.detector, self.as_written, own_count, self.counts, self.tags
        )

        self.weights = weights[rows] if settings.weighted else self.counts.any(axis=2) * 1.0
        self.weights[np.isin(self.detector.rule_of_part, self.as_written)] = 0
        probabilities = m_estimate(self.counts, np.tile(self.prior, (2, 1)), settings.m)
        self.votes = (probabilities * self.weights[..., None]).astype(np.float32)
        self.tree = None
        if settings.mode == "probabilistic" and settings.tree_weight:
            thesaurus = Thesaurus(data["thesaurus"])
            self.tree = TrigramTree(DecisionTree(data["tree"]), thesaurus, self.tags, facts)
            smoothed = m_estimate(self.tree.probabilities, self.prior, settings.m)
            self.tree_votes = settings.tree_weight * smoothed
        self.finder = FactFinder(facts, dictionaries, self.tree.features if self.tree else None)

    def _choose(
        self, offered: Sequence[Rule], counts: np.ndarray
    ) -> tuple[list[Rule], list[int], list[int], int]:
        """The rules in use, their rows of `counts`, those that act as written, and how many of
        them are the user's, which come first."""
        own = set(self.own.rules)
        rules: list[Rule] = []
        rows: list[int] = []
        as_written = []
        stop = 0
        for rule in offered:
            start, stop = stop, stop + len(rule.parts)
            if use := self._use(rule, counts[start:stop], rule in own):
                if use[1]:
                    as_written.append(len(rules))
                rules.append(use[0])
                rows += range(start, stop)
        own_origins = {rule.origin for rule in own}
        return rules, rows, as_written, sum(rule.origin in own_origins for rule in rules)

    def _use(self, rule: Rule, counts: np.ndarray, is_own: bool) -> tuple[Rule, bool] | None:
        """The rule as it takes part and whether it acts as written, unless it is left out."""
        mode, limit = self.settings.mode, self.settings.max_entropy
        learnable = tuple(tag for tag in rule.tags if tag.label in (NONE, *self.tags.scheme.labels))
        is_counted = counts.any()
        if is_own and not (is_counted and learnable == rule.tags):
            return rule, True
        if limit is not None and not (is_counted and rule_entropy(counts) <= limit):
            return None
        if mode == "deterministic":
            return (rule._replace(tags=learnable), True) if learnable else None
        if not is_counted:
            return None
        if mode == "converted":
            rule = converted(rule, counts, self.tags)
            return (rule, True) if rule.tags else None
        return rule, False
