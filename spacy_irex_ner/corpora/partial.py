"""Corpora with other label sets, as partial IREX labels.

A label with a clear IREX twin becomes it. Any other leaves its span undecided, among the IREX
labels that it could be; NONE among them means that the span may be cut up or be no entity.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from spacy_irex_ner.entities import AnnotatedText, Entity, OptionalSpan
from spacy_irex_ner.errors import IrexError

_ANYTHING: tuple[str, ...] = ()
_FACILITY = ("LOCATION", "ORGANIZATION")
_OUTSIDE = None


class LabelMap(NamedTuple):
    """`unmarked` are the IREX labels that the corpus leaves in its plain text."""

    twins: Mapping[str, tuple[str, ...] | None]
    unmarked: tuple[str, ...]


STOCKMARK = LabelMap(
    {
        "人名": ("PERSON",),
        "法人名": ("ORGANIZATION",),
        "政治的組織名": ("ORGANIZATION",),
        "その他の組織名": ("ORGANIZATION",),
        "地名": ("LOCATION",),
        "施設名": _FACILITY,
        "製品名": ("ARTIFACT",),
        "イベント名": _ANYTHING,
    },
    unmarked=("DATE", "TIME", "MONEY", "PERCENT"),
)

GSD = LabelMap(
    {
        "PERSON": ("PERSON",),
        "ORG": ("ORGANIZATION",),
        "GPE": ("LOCATION",),
        "LOC": ("LOCATION",),
        "FAC": (*_FACILITY, "NONE"),
        "WORK_OF_ART": ("ARTIFACT",),
        "PRODUCT": ("ARTIFACT", "PERSON", "ORGANIZATION", "NONE"),
        **{label: (label, "NONE") for label in ("MONEY", "PERCENT")},
        **dict.fromkeys(("DATE", "TIME"), ("DATE", "TIME", "NONE")),
        "QUANTITY": ("PERCENT", "NONE"),
        **dict.fromkeys(("NORP", "EVENT", "LAW", "MOVEMENT", "LANGUAGE", "PET_NAME"), _ANYTHING),
        **dict.fromkeys(("ORDINAL", "CARDINAL", "TITLE_AFFIX", "PHONE"), _OUTSIDE),
    },
    unmarked=("DATE", "TIME"),
)

# These corpora take the ending into the name, and IREX leaves it out: [日本]政府, [東海]地方.
_ENDINGS_LEFT_OUT = ("政府", "政権", "代表", "選手団", "地方", "地区", "内", "家", "氏", "人", "沖")
# They take 欧米 as one place, and IREX as two.
_COUNTRIES = re.compile("(?!中欧|中米|台中)[日米英仏独中韓朝露ソ欧伊豪印台]{2,3}")


def as_partial_irex(
    texts: Iterable[AnnotatedText], label_map: LabelMap, weight: float
) -> Iterator[AnnotatedText]:
    for text in texts:
        entities, optional = [], list(text.optional)
        for start, end, label, _ in text.entities:
            if label not in label_map.twins:
                raise IrexError(f"the label {label!r} has no place in the map to IREX labels")
            possible = label_map.twins[label]
            if possible is _OUTSIDE:
                continue
            if possible == ("LOCATION",) and _COUNTRIES.fullmatch(text.text, start, end):
                entities += [Entity(at, at + 1, "LOCATION") for at in range(start, end)]
            elif possible != ("PERSON",) and text.text.endswith(_ENDINGS_LEFT_OUT, start, end):
                optional.append(OptionalSpan(start, end))
            elif len(possible) == 1:
                entities.append(Entity(start, end, possible[0]))
            else:
                optional.append(OptionalSpan(start, end, possible))
        yield AnnotatedText(text.text, entities, optional, label_map.unmarked, weight, text.meta)
