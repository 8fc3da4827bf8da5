import pytest

from spacy_irex_ner.corpora.partial import STOCKMARK, as_partial_irex
from spacy_irex_ner.entities import AnnotatedText, Entity, OptionalSpan
from spacy_irex_ner.errors import IrexError


def test_only_a_label_with_a_clear_twin_becomes_an_entity():
    labelled = [(0, 2, "人名"), (3, 6, "施設名"), (7, 11, "政治的組織名"), (12, 15, "イベント名")]
    text = AnnotatedText("山田と東京駅と日本政府と祇園祭", [Entity(*span) for span in labelled])
    (partial,) = as_partial_irex([text], STOCKMARK, weight=0.5)
    assert partial.entities == (Entity(0, 2, "PERSON"),)
    facility = OptionalSpan(3, 6, ("LOCATION", "ORGANIZATION"))
    assert partial.optional == (facility, OptionalSpan(7, 11), OptionalSpan(12, 15))
    assert (partial.unmarked, partial.weight) == (("DATE", "MONEY", "PERCENT", "TIME"), 0.5)


def test_a_pair_of_one_character_countries_is_two_places():
    (partial,) = as_partial_irex([AnnotatedText("欧米", [Entity(0, 2, "地名")])], STOCKMARK, 1.0)
    assert partial.entities == (Entity(0, 1, "LOCATION"), Entity(1, 2, "LOCATION"))


def test_an_unknown_label_is_not_dropped_in_silence():
    with pytest.raises(IrexError, match="'病名'"):
        list(as_partial_irex([AnnotatedText("肺炎", [Entity(0, 2, "病名")])], STOCKMARK, 1.0))
