"""Faster equivalents of the two dozen Python functions that spaCy calls on each new word."""

from collections.abc import Callable
from operator import itemgetter
from typing import Any

from spacy.lang import lex_attrs
from spacy.vocab import Vocab


def _is_punct(text: str) -> bool:
    return not text.isalpha() and lex_attrs.is_punct(text)


def _is_currency(text: str) -> bool:
    return not text.isalpha() and lex_attrs.is_currency(text)


def _like_num(text: str) -> bool:
    return not text.isalpha() and lex_attrs.like_num(text)


def _like_url(text: str) -> bool:
    return not text.isalpha() and lex_attrs.like_url(text)


def _word_shape(text: str) -> str:
    # Letters without case, which is all of Japanese: the shape counts up to four of them.
    if len(text) < 100 and text.isalpha() and (text + "x").islower():
        return "xxxx"[: len(text)]
    return lex_attrs.word_shape(text)


_FASTER: dict[Callable, Callable[[str], Any]] = {
    lex_attrs.lower: str.lower,
    lex_attrs.prefix: itemgetter(0),
    lex_attrs.suffix: itemgetter(slice(-3, None)),
    lex_attrs.is_alpha: str.isalpha,
    lex_attrs.is_ascii: str.isascii,
    lex_attrs.is_digit: str.isdigit,
    lex_attrs.is_lower: str.islower,
    lex_attrs.is_space: str.isspace,
    lex_attrs.is_title: str.istitle,
    lex_attrs.is_upper: str.isupper,
    lex_attrs.is_punct: _is_punct,
    lex_attrs.is_currency: _is_currency,
    lex_attrs.like_num: _like_num,
    lex_attrs.like_url: _like_url,
    lex_attrs.word_shape: _word_shape,
}


def speed_up_lexemes(vocab: Vocab) -> None:
    """Only spaCy's own functions are replaced, so a user's stay."""
    getters = vocab.lex_attr_getters  # type: ignore[attr-defined]
    getters.update({name: _FASTER.get(getter, getter) for name, getter in getters.items()})
