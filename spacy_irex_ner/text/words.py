"""Words with offsets, and how entities fall on them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from spacy_irex_ner.entities import Entity


class Word(NamedTuple):
    """`pos` joins the dictionary's levels with hyphens: 名詞-固有名詞-人名-姓."""

    surface: str
    start: int
    end: int
    pos: str


def covering_words(words: Sequence[Word], start: int, end: int) -> tuple[int, int]:
    """The indices (first, last + 1) of the words that a span of characters touches."""
    return (
        bisect_right(words, start, key=lambda word: word.end),
        bisect_left(words, end, key=lambda word: word.start),
    )


def split_words(words: Sequence[Word], offsets: Iterable[int]) -> list[Word]:
    """Cut each word that holds one of `offsets`; the parts keep its part of speech."""
    cuts = sorted(set(offsets))
    parts = []
    for word in words:
        inner = cuts[bisect_right(cuts, word.start) : bisect_left(cuts, word.end)]
        for start, end in zip([word.start, *inner], [*inner, word.end], strict=True):
            surface = word.surface[start - word.start : end - word.start]
            parts.append(Word(surface, start, end, word.pos))
    return parts


def to_characters(words: Sequence[Word], entity: Entity) -> Entity:
    """An entity over word indices, as one over characters."""
    return Entity(words[entity.start].start, words[entity.end - 1].end, entity.label, entity.score)
