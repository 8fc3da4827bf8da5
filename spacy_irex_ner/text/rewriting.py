"""Entities as whole words, and the word boundary rewriting rules that lead back to characters.

In training an entity grows to the words that it touches: 大阪市|内 becomes 大阪市内. A rule then
records that a LOCATION which ends in 市内 loses one character (Isozaki 2001, section 2.4).
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

from spacy_irex_ner.entities import AnnotatedText, Entity
from spacy_irex_ner.errors import IrexError
from spacy_irex_ner.text.typed_words import TypedWord
from spacy_irex_ner.text.words import Word, covering_words


class CoveredSentence(NamedTuple):
    """A training sentence. `entities` count words, and `spans` are the same in characters.

    A word with a weight of 0 is neither a positive nor a negative example.
    """

    words: Sequence[TypedWord]
    entities: list[Entity]
    spans: list[Entity]
    weights: list[float]


def cover(
    sentences: Sequence[AnnotatedText], analyses: Sequence[Sequence[TypedWord]]
) -> list[CoveredSentence]:
    """Lay gold entities on words.

    Words in optional stretches get no weight, nor do those of an entity that starts in the last
    word of another, nor plain words that elsewhere have a label which their text leaves unmarked.
    """
    if not any(sentence.weight and sentence.entities for sentence in sentences):
        raise IrexError("every training text with entities has a weight of 0")
    covered = list(map(_cover, sentences, analyses))
    named = {
        (word.surface, label)
        for words, entities, _, _ in covered
        for start, end, label, _ in entities
        for word in words[start:end]
    }
    for sentence, (words, entities, _, weights) in zip(sentences, covered, strict=True):
        for label in sentence.unmarked:
            suspects = {at for at, word in enumerate(words) if (word.surface, label) in named}
            for at in suspects.difference(*(range(e.start, e.end) for e in entities)):
                weights[at] = 0
    return covered


def _cover(sentence: AnnotatedText, words: Sequence[TypedWord]) -> CoveredSentence:
    covered = CoveredSentence(words, [], [], [sentence.weight] * len(words))
    located = cast(Sequence[Word], words)  # A typed word has every field of a word.
    for optional in sentence.optional:
        first, last = covering_words(located, optional.start, optional.end)
        covered.weights[first:last] = [0] * (last - first)
    free = 0
    for span in sentence.entities:
        first, last = covering_words(located, span.start, span.end)
        if first < free:
            covered.weights[free:last] = [0] * (last - free)
        else:
            covered.weights[first:last] = [sentence.weight] * (last - first)
            covered.entities.append(Entity(first, last, span.label))
            covered.spans.append(span)
            free = last
    return covered


class RewritingRules:
    """Each rule is (word, place, label, characters off the front, characters off the back)."""

    def __init__(self, rules: Sequence[Sequence]) -> None:
        self.data = rules
        self._trims = {(word, place, label): trim for word, place, label, *trim in rules}

    @classmethod
    def learn(cls, sentences: Sequence[CoveredSentence]) -> "RewritingRules":
        """Keep the rules that are right for more than half of their word and class pairs."""
        seen: dict[tuple[str, str, str], Counter[tuple[int, int]]] = defaultdict(Counter)
        for words, entities, spans, _ in sentences:
            for entity, span in zip(entities, spans, strict=True):
                for word, place in _outer_words(words, entity):
                    trim = max(span.start - word.start, 0), max(word.end - span.end, 0)
                    seen[word.surface, place, entity.label][trim] += 1
        return cls(
            [
                (*pair, *trim)
                for pair, trims in sorted(seen.items())
                for trim, count in trims.items()
                if any(trim) and 2 * count > trims.total()
            ]
        )

    def to_characters(self, words: Sequence[TypedWord], entity: Entity) -> Entity:
        """An entity over word indices, as one over characters."""
        start, end = words[entity.start].start, words[entity.end - 1].end
        for word, place in _outer_words(words, entity):
            front, back = self._trims.get((word.surface, place, entity.label), (0, 0))
            start, end = start + front, end - back
        return Entity(start, end, entity.label, entity.score)

    def reasons(self, words: Sequence[TypedWord], entity: Entity) -> list[str]:
        pairs = [(word.surface, place, entity.label) for word, place in _outer_words(words, entity)]
        return [self._line(*pair) for pair in pairs if pair in self._trims]

    def lines(self) -> Iterator[str]:
        return (self._line(*pair) for pair in self._trims)

    def _line(self, word: str, place: str, label: str) -> str:
        front, back = self._trims[word, place, label]
        return f"rewrite {word}/{label}-{place} as {word[front : len(word) - back]}"


def _outer_words(words: Sequence[TypedWord], entity: Entity) -> list[tuple[TypedWord, str]]:
    if entity.end - entity.start == 1:
        return [(words[entity.start], "SINGLE")]
    return [(words[entity.start], "BEGIN"), (words[entity.end - 1], "END")]
