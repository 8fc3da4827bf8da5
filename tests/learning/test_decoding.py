"""Viterbi and the marginals, against trying every sequence."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_irex_ner.entities import Entity
from spacy_irex_ner.learning.decoding import Decoder, SchemeDecoder
from spacy_irex_ner.learning.schemes import TagScheme


@st.composite
def chains(draw):
    """Scores, transitions, first and last: a quarter forbidden, but never one whole path."""
    length, width = draw(st.integers(1, 4)), draw(st.integers(1, 4))
    random = np.random.default_rng(draw(st.integers(0, 10_000)))
    shapes = (length, width), (width, width), width, width
    parts = [np.where(random.random(s) < 0.25, -np.inf, random.normal(0, 3, s)) for s in shapes]
    path = random.integers(width, size=length)
    places = (np.arange(length), path), (path[:-1], path[1:]), path[0], path[-1]
    for part, place in zip(parts, places, strict=True):
        part[place] = random.normal(0, 3)
    return parts


def totals(scores, transitions, first, last):
    length, width = scores.shape
    return {
        path: first[path[0]]
        + sum(scores[at, tag] for at, tag in enumerate(path))
        + sum(transitions[path[at - 1], path[at]] for at in range(1, length))
        + last[path[-1]]
        for path in product(range(width), repeat=length)
    }


@given(chains())
def test_the_best_path_has_the_highest_total(chain):
    scores, *weights = chain
    every = totals(*chain)
    assert every[tuple(Decoder(*weights).best_path(scores))] == pytest.approx(max(every.values()))


@given(chains())
def test_marginals_are_shares_of_all_paths(chain):
    scores, *weights = chain
    expected = np.zeros(scores.shape)
    for path, total in totals(*chain).items():
        expected[np.arange(len(path)), path] += np.exp(total)
    expected /= expected[0].sum()
    np.testing.assert_allclose(Decoder(*weights).marginals(scores), expected, atol=1e-9)


def test_an_entity_worked_by_hand():
    # Over O, B and I, the legal paths weigh OO 1·1, OB 1·1, BO 2·1, BB 2·1 and BI 2·7: 20 in all.
    # I can't come first, however well it scores. P(B first) is 18/20, and P(I second) 14/20.
    decoder = SchemeDecoder(TagScheme("IOB2", ["X"]))
    scores = np.log([[1, 2, 100], [1, 1, 7]])
    assert decoder.entities(scores) == [Entity(0, 2, "X", pytest.approx(0.7))]


def test_long_input_with_extreme_scores_keeps_its_probabilities():
    decoder = SchemeDecoder(TagScheme("SE", "XY"))
    scores = np.random.default_rng(0).normal(0, 1e4, (2000, 9)).astype(np.float32)
    np.testing.assert_allclose(decoder.marginals(scores).sum(axis=1), 1)


def test_no_units_give_nothing():
    decoder = SchemeDecoder(TagScheme("IOB2", ["X"]))
    assert decoder.entities(np.zeros((0, 3))) == []
    assert decoder.marginals(np.zeros((0, 3))).shape == (0, 3)


def test_scores_that_forbid_every_legal_path_are_refused():
    with pytest.raises(ValueError, match="forbid every"):
        SchemeDecoder(TagScheme("IOB2", ["X"])).best_path(np.array([[-np.inf, -np.inf, 0]]))


def test_wrong_shapes_never_reach_the_kernel():
    with pytest.raises(ValueError, match="same tags"):
        Decoder(np.zeros((3, 3)), np.zeros(2), np.zeros(2))
    decoder = Decoder(np.zeros((2, 2)), np.zeros(2), np.zeros(2))
    for decode, shape in product([decoder.best_path, decoder.marginals], [(4, 3), (2,)]):
        with pytest.raises(ValueError, match="don't fit 2 tags"):
            decode(np.zeros(shape))
