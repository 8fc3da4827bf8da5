"""The five tag schemes."""

from itertools import product

import pytest

from spacy_irex_ner.entities import Entity
from spacy_irex_ner.learning.schemes import TagScheme

# Asahara and Matsumoto's figure 2, over 小泉首相は日朝間.
FIGURE_2 = {
    "IOB1": "I-PERSON I-PERSON O O O I-LOCATION B-LOCATION O",
    "IOB2": "B-PERSON I-PERSON O O O B-LOCATION B-LOCATION O",
    "IOE1": "I-PERSON I-PERSON O O O E-LOCATION I-LOCATION O",
    "IOE2": "I-PERSON E-PERSON O O O E-LOCATION E-LOCATION O",
    "SE": "B-PERSON E-PERSON O O O S-LOCATION S-LOCATION O",
}
every_scheme = pytest.mark.parametrize("name", FIGURE_2)


def chunkings(start, length):
    """Every way to lay entities of two labels over the units from `start` on."""
    if start == length:
        yield []
        return
    yield from chunkings(start + 1, length)
    for end, label in product(range(start + 1, length + 1), "XY"):
        yield from ([Entity(start, end, label), *rest] for rest in chunkings(end, length))


@every_scheme
def test_the_papers_figure(name):
    scheme = TagScheme(name, ["LOCATION", "PERSON"])
    entities = [Entity(0, 2, "PERSON"), Entity(5, 6, "LOCATION"), Entity(6, 7, "LOCATION")]
    tags = [scheme.tags.index(tag) for tag in FIGURE_2[name].split()]
    assert scheme.encode(entities, 8) == tags
    assert scheme.decode(tags) == entities


@every_scheme
@pytest.mark.parametrize("length", range(5))
def test_every_chunking_comes_back(name, length):
    scheme = TagScheme(name, "XY")
    for entities in chunkings(0, length):
        assert scheme.decode(scheme.encode(entities, length)) == entities


@every_scheme
def test_the_legal_sequences_are_exactly_those_of_some_chunking(name):
    scheme = TagScheme(name, "XY")
    legal = {
        tags
        for tags in product(range(len(scheme.tags)), repeat=4)
        if scheme.allowed_first[tags[0]]
        and scheme.allowed_last[tags[-1]]
        and scheme.allowed[tags[:-1], tags[1:]].all()
    }
    assert legal == {tuple(scheme.encode(entities, 4)) for entities in chunkings(0, 4)}


@every_scheme
def test_an_illegal_sequence_loses_no_tagged_unit(name):
    scheme = TagScheme(name, "XY")
    for tags in product(range(len(scheme.tags)), repeat=3):
        found = [(at, e.label) for e in scheme.decode(tags) for at in range(e.start, e.end)]
        assert found == [(at, scheme.tags[tag][2:]) for at, tag in enumerate(tags) if tag]


def test_labels_may_look_like_tags():
    scheme = TagScheme("SE", ["O", "B-O"])
    entities = [Entity(0, 1, "O"), Entity(2, 4, "B-O")]
    assert scheme.decode(scheme.encode(entities, 4)) == entities
