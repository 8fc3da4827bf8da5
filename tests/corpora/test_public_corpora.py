"""The counts were made independently of these readers."""

import warnings

import pytest

from spacy_irex_ner.corpora import read_corpus

KWDLC, WAC = "KWDLC.tar.gz", "WikipediaAnnotatedCorpus.tar.gz"


@pytest.mark.parametrize(
    ("name", "split", "characters", "spans", "optional", "unresolved"),
    [
        (KWDLC, "train", 353_448, 6_278, 256, 0),
        (KWDLC, "dev", 43_339, 976, 23, 0),
        (KWDLC, "test", 65_028, 1_125, 37, 0),
        (WAC, "train", 390_174, 15_035, 2_645, 1),
        (WAC, "dev", 11_783, 430, 78, 0),
        (WAC, "test", 21_087, 814, 153, 0),
    ],
)
def test_kyoto_corpora(shared, name, split, characters, spans, optional, unresolved):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        texts = list(read_corpus(shared / "corpora" / name, split=split))
    assert sum(len(text.text.replace("\n", "")) for text in texts) == characters
    assert sum(len(text.stretches()) for text in texts) == spans
    assert sum(len(text.optional) for text in texts) == optional
    assert len(caught) == unresolved


@pytest.mark.parametrize(
    ("name", "entities"),
    [
        ("ner.json", 13_185),
        ("ja_gsd-ud-train.ne.spacy", 10_924),
        ("ja_gsd-ud-dev.ne.spacy", 795),
        ("ja_gsd-ud-test.ne.spacy", 609),
        ("en_ewt-ud-dev.iob2", 966),
        ("en_ewt-ud-test.iob2", 1_088),
    ],
)
def test_other_corpora(shared, name, entities):
    assert sum(len(text.entities) for text in read_corpus(shared / "corpora" / name)) == entities


def test_wikigold_keeps_every_token(shared):
    path = shared / "corpora/wikigold.conll.txt"
    tokens = [token for token in path.read_text("utf-8").split()[::2] if token != "-DOCSTART-"]
    assert [token for text in read_corpus(path) for token in text.text.split()] == tokens
