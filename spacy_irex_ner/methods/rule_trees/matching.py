"""Finds where rules match. The paper hashes a rule's first two elements; a trie takes all."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from spacy_irex_ner.methods.rule_trees.quotations import quotations
from spacy_irex_ner.methods.rule_trees.rules import ANY, QUOTED, Element, Rule, Suffixes
from spacy_irex_ner.text.typed_words import TypedWord


class Candidate(NamedTuple):
    """The rule numbered `rule` matches `words[start:end]`."""

    start: int
    end: int
    rule: int


class _Node:
    __slots__ = ("by_suffix", "children", "rules")

    def __init__(self) -> None:
        self.children: dict[int, _Node] = {}
        self.rules: list[int] = []
        self.by_suffix: list[tuple[int, frozenset[tuple[str, ...]]]] = []


class RuleIndex:
    def __init__(self, rules: Sequence[Rule], suffixes: Suffixes) -> None:
        dictionaries = {label: frozenset(map(tuple, words)) for label, words in suffixes.items()}
        numbers: dict[Element, int] = {}
        self._root = _Node()
        self._quoted_rules: list[int] = []
        for number, rule in enumerate(rules):
            if rule.elements[0].pos == QUOTED:
                self._quoted_rules.append(number)
                continue
            node = self._root
            for element in rule.elements:
                node = node.children.setdefault(numbers.setdefault(element, len(numbers)), _Node())
            if rule.needs_suffix:
                node.by_suffix.append((number, dictionaries.get(rule.label, frozenset())))
            else:
                node.rules.append(number)

        @lru_cache(65536)
        def elements_of(surface: str, pos: str, kind: str) -> list[int]:
            fitting = [
                Element(word, type_, pos) for word in (ANY, surface) for type_ in (ANY, kind)
            ]
            return [numbers[element] for element in fitting if element in numbers]

        self._elements_of = elements_of

    def candidates(self, words: Sequence[TypedWord]) -> Iterator[Candidate]:
        """Every match of every rule, in one pass that carries the partial matches along."""
        for start, end in quotations(words).items():
            for rule in self._quoted_rules:
                yield Candidate(start, end, rule)
        partial: list[tuple[int, dict[int, _Node]]] = []
        for at, (surface, _, _, pos, kind) in enumerate(words):
            elements = self._elements_of(surface, pos, kind)
            partial.append((at, self._root.children))
            extended = []
            for start, children in partial:
                for element in elements:
                    if element in children:
                        node = children[element]
                        for rule in node.rules:
                            yield Candidate(start, at + 1, rule)
                        for rule, dictionary in node.by_suffix:
                            if (surface, pos) in dictionary:
                                yield Candidate(start, at + 1, rule)
                        if node.children:
                            extended.append((start, node.children))
            partial = extended
