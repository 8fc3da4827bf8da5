"""Cutting text into sentences, and gold texts with their entities whole."""

from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_irex_ner.entities import AnnotatedText, Entity, OptionalSpan
from spacy_irex_ner.errors import IrexError
from spacy_irex_ner.text.sentences import annotated_sentences, cut_sentences


def cut(text, keep_whole=()):
    return [text[start:end] for start, end in cut_sentences(text, keep_whole)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", []),
        (" \n ", []),
        ("晴れた。 雨だ。。曇り", ["晴れた。", "雨だ。。", "曇り"]),
        ("件名\n\n本文", ["件名", "本文"]),
        ("「君の名は。」を見た。次だ。", ["「君の名は。」を見た。", "次だ。"]),
        ("(注意。)次だ。", ["(注意。)", "次だ。"]),
        ("「閉じない。次だ。", ["「閉じない。", "次だ。"]),
        ("Yahoo!は3.5%上げた。", ["Yahoo!は3.5%上げた。"]),
    ],
)
def test_examples(text, expected):
    assert cut(text) == expected


@pytest.mark.parametrize(
    ("head", "tail"),
    [
        ("字" * 600 + "、", "字" * 100 + " " + "字" * 400),
        ("字" * 600 + " ", "の" + "字" * 500),
        ("字" * 600 + "の", "東京" + "字" * 500),
        ("x" * 997, "東京都港区"),
    ],
    ids=["comma", "space", "particle", "repetition"],
)
def test_a_long_run_is_cut_where_no_name_is_likely(head, tail):
    assert cut(head + tail) == [head.strip(), tail]


@given(
    st.lists(st.tuples(st.sampled_from("あ字a。、 \n「」"), st.sampled_from([1, 2, 30, 999, 1001])))
)
def test_sentences_are_short_and_lose_nothing(runs):
    text = "".join(char * count for char, count in runs)
    spans = list(cut_sentences(text))
    assert all(before[1] <= after[0] for before, after in pairwise(spans))
    sentences = [text[start:end] for start, end in spans]
    assert all(0 < len(each) <= 1000 and each == each.strip() for each in sentences)
    assert "\n" not in "".join(sentences)
    assert "".join("".join(sentences).split()) == "".join(text.split())


def test_a_kept_stretch_is_not_cut():
    text = "モーニング娘。OGだ。次だ。"
    assert cut(text) == ["モーニング娘。", "OGだ。", "次だ。"]
    assert cut(text, [(0, 9)]) == ["モーニング娘。OGだ。", "次だ。"]
    assert cut(text, [(0, 7)]) == cut(text)


def test_gold_offsets_follow_normalisation_and_cutting():
    gold = AnnotatedText(
        "㍿ｶﾞｽだ。　山田\n太郎と米。",
        [Entity(0, 4, "ORGANIZATION"), Entity(6, 12, "PERSON")],
        [OptionalSpan(13, 14, ("LOCATION",))],
        unmarked=["DATE"],
        weight=0.5,
    )
    assert annotated_sentences(gold) == [
        AnnotatedText("株式会社ガスだ。", [Entity(0, 6, "ORGANIZATION")], [], ["DATE"], 0.5),
        AnnotatedText(
            "山田 太郎と米。",
            [Entity(0, 5, "PERSON")],
            [OptionalSpan(6, 7, ("LOCATION",))],
            ["DATE"],
            0.5,
        ),
    ]


@given(st.lists(st.tuples(st.text("あ。\n 「」", max_size=4), st.text("字。", min_size=1))))
def test_no_gold_entity_is_lost_or_cut(pairs):
    text, entities = "", []
    for gap, name in pairs:
        text += gap + name
        entities.append(Entity(len(text) - len(name), len(text), "NAME"))
    sentences = annotated_sentences(AnnotatedText(text, entities))
    names = [each.text[e.start : e.end] for each in sentences for e in each.entities]
    assert names == [name for _, name in pairs]


@pytest.mark.parametrize(("name", "cause"), [("\u200b　", "blank"), ("字" * 1001, "longer than")])
def test_an_entity_that_cannot_be_learnt_is_refused(name, cause):
    with pytest.raises(IrexError, match=f"span 1-{len(name) + 1} .* is {cause}"):
        annotated_sentences(AnnotatedText(f"あ{name}だ", [Entity(1, len(name) + 1, "NAME")]))
