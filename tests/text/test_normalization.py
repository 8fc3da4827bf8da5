"""Normalised text, and the map between its offsets and the original's."""

import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_irex_ner.text.normalization import normalize

# Each piece is one character with its marks, beside what it becomes wherever it stands.
PIECES = {
    "東": "東",
    "a": "a",
    "Ａ": "A",
    "９": "9",
    "ｶﾞ": "ガ",
    "ﾊﾟ": "パ",
    "か\u3099": "が",
    "か゛": "が",
    "e\u0301": "é",
    "㍿": "株式会社",
    "㍻": "平成",
    "½": "1/2",
    "…": "...",
    "髙": "高",
    "𠮷": "吉",
    "葛\U000e0100": "葛",
    "👍🏽": "👍",
    "〜": "~",
    "−": "-",
    "\t": "\n",
    "\ud800": "\ufffd",
    "\u1112\u1161\u11ab": "한",
}
INVISIBLE = ["\u200b", "\ufeff", "\u00ad"]
SPACES = [" ", "　", "\0", "\xa0"]
MARKS = ["\u3099", "\u0301", "ﾞ", "゜", "\ufe0f"]

odd_texts = st.lists(
    st.sampled_from([*PIECES, *INVISIBLE, *SPACES, *MARKS, "\r\n", "￣", "´"]) | st.characters()
).map("".join)
many = settings(max_examples=300)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", ""),
        ("東京、ニューヨーク。", "東京、ニューヨーク。"),
        ("ＮＨＫ　２０２４年", "NHK 2024年"),
        ("a \0　 b", "a b"),
        ("a \u200b b", "a b"),
        ("\ufeff山\u200b田", "山田"),
        ("か\u200b\u3099", "が"),
        ("a\r\nb\u2028c", "a\n\nb\nc"),
    ],
)
def test_examples(text, expected):
    assert normalize(text).text == expected


def test_offsets_worked_by_hand():
    normalized = normalize("㍿ｶﾞｽ  東\u200b京")
    assert normalized.text == "株式会社ガス 東京"
    assert normalized.to_original(0, 6) == (0, 4)
    assert normalized.to_original(2, 4) == (0, 1)
    assert normalized.to_original(4, 5) == (1, 3)
    assert normalized.to_original(7, 8) == (6, 7)
    assert normalized.to_original(7, 9) == (6, 9)
    assert normalized.from_original(1, 4) == (4, 6)
    assert normalized.from_original(7, 8) == (8, 8)


@many
@given(st.lists(st.tuples(st.sampled_from(["", "", *INVISIBLE]), st.sampled_from(list(PIECES)))))
def test_each_piece_maps_to_what_it_became_and_back(pieces):
    normalized = normalize("".join(gap + piece for gap, piece in pieces))
    assert normalized.text == "".join(PIECES[piece] for _, piece in pieces)
    old_end = new_end = 0
    for gap, piece in pieces:
        old = old_end + len(gap), old_end + len(gap) + len(piece)
        new = new_end, new_end + len(PIECES[piece])
        assert normalized.from_original(*old) == new
        assert normalized.to_original(*new) == old
        assert {normalized.to_original(at, at + 1) for at in range(*new)} == {old}
        old_end, new_end = old[1], new[1]


@many
@given(odd_texts, st.data())
def test_any_span_maps_to_a_stretch_that_gives_it(text, data):
    text += "終"
    normalized = normalize(text)
    start = data.draw(st.integers(0, len(normalized.text) - 1))
    end = data.draw(st.integers(start + 1, len(normalized.text)))
    first, last = normalized.to_original(start, end)
    assert 0 <= first < last <= len(text)
    assert normalized.text[start:end].strip() in normalize(text[first:last]).text
    back_start, back_end = normalized.from_original(first, last)
    assert back_start <= start < end <= back_end


@many
@given(odd_texts)
def test_the_result_is_safe_for_an_analyser(text):
    result = normalize(text).text
    categories = {unicodedata.category(char) for char in result if char not in " \n"}
    assert not categories & {"Cc", "Cf", "Cs", "Zs", "Zl", "Zp", "Mn", "Mc", "Me"}
    assert unicodedata.is_normalized("NFKC", result)
    assert "  " not in result
    assert normalize(result).text == result


def test_an_endless_run_of_marks_belongs_to_its_letter():
    normalized = normalize("あ" + "\u0301\u0323" * 20_000 + "東")
    assert normalized.text == "あ東"
    assert normalized.to_original(0, 1) == (0, 40_001)


@pytest.mark.parametrize("blank", [" ", "\0", "\u3000"])
def test_a_long_run_of_blanks_is_one_space(blank):
    normalized = normalize(f"東{blank * 2500}京")
    assert normalized.text == "東 京"
    assert normalized.to_original(2, 3) == (2501, 2502)
    assert normalized.from_original(2501, 2502) == (2, 3)


def test_only_the_last_of_many_copies_takes_the_mark():
    normalized = normalize("ｶ" * 2500 + "ﾞ" + "㍿" * 3)
    assert normalized.text == "カ" * 2499 + "ガ" + "株式会社" * 3
    assert normalized.to_original(2499, 2500) == (2499, 2501)
    assert normalized.to_original(2504, 2505) == (2502, 2503)
