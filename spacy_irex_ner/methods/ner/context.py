"""Document context, after Zhou and Su: a name found once supports its other mentions."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from spacy_irex_ner.methods.ner.grammar import LEGAL_FORMS

Candidate = tuple[float, int, int, int]
"""(probability, start, end, label number)"""

_SURE = 0.8
_MENTION_ODDS = 6.0
# A legal form says what the name is beyond doubt.
_SHORT_COMPANY_ODDS = 200.0
_LEGAL_FORM = re.compile(
    " ?(?:" + "|".join(map(re.escape, sorted(LEGAL_FORMS, key=len, reverse=True))) + ") ?"
)
_NAME_PART = re.compile("[^ ・=]+")
_KANJI_NAME = re.compile("[一-鿿々]{2}[一-鿿々ぁ-ヶ]{1,4}")
_NOT_NAMES = ("DATE", "TIME", "MONEY", "PERCENT")


class Support(NamedTuple):
    """The mention that vouches for a string, and the factor that it puts on the odds."""

    odds: float
    name: str
    place: tuple[int, int, int]


class DocumentNames:
    """The sure names of one text, and their short forms."""

    def __init__(
        self, sentences: Sequence[str], candidates: Sequence[list[Candidate]], labels: Sequence[str]
    ) -> None:
        self._sentences = sentences
        self._supports: defaultdict[tuple[str, int], list[Support]] = defaultdict(list)
        for number, found in enumerate(candidates):
            for probability, start, end, label in found:
                if probability >= _SURE and end - start > 1 and labels[label] not in _NOT_NAMES:
                    name = sentences[number][start:end]
                    for alias, odds in _aliases(name, labels[label]):
                        self._supports[alias, label].append(
                            Support(odds, name, (number, start, end))
                        )

    def support(self, number: int, start: int, end: int, label: int) -> Support | None:
        """The first mention elsewhere that vouches for a span of sentence `number`."""
        for support in self._supports.get((self._sentences[number][start:end], label), ()):
            sentence, first, last = support.place
            if sentence != number or last <= start or end <= first:
                return support
        return None

    def rescored(self, number: int, candidates: list[Candidate]) -> list[Candidate]:
        """Raise the odds of each supported span, at the cost of the candidates that overlap it."""
        for place, (probability, start, end, label) in enumerate(candidates):
            if probability < _SURE and (support := self.support(number, start, end, label)):
                shrink = 1 / (1 + candidates[place][0] * (support.odds - 1))
                factors = [shrink if s < end and start < e else 1 for _, s, e, _ in candidates]
                factors[place] *= support.odds
                candidates = [
                    (min(p * factor, 1.0), s, e, kind)
                    for (p, s, e, kind), factor in zip(candidates, factors, strict=True)
                ]
        return candidates


def _aliases(name: str, label: str) -> Iterator[tuple[str, float]]:
    yield name, _MENTION_ODDS
    if label == "PERSON":
        parts = _NAME_PART.findall(name)
        if len(parts) > 1:
            yield from ((part, _MENTION_ODDS) for part in parts)
        elif _KANJI_NAME.fullmatch(name):
            yield from ((part, _MENTION_ODDS) for part in (name[:2], name[2:]))
    elif (short := _LEGAL_FORM.sub("", name)) != name:
        yield short, _SHORT_COMPANY_ODDS
