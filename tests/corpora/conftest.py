import pytest

from spacy_irex_ner.corpora import read_corpus


@pytest.fixture
def read(tmp_path):
    def read(name, content, encoding="utf-8"):
        (tmp_path / name).write_bytes(content.encode(encoding))
        return list(read_corpus(tmp_path / name))

    return read


@pytest.fixture
def names(read):
    """Each text of a file, with its entities as (name, label)."""

    def names(*arguments):
        return [
            (each.text, [(each.text[e.start : e.end], e.label) for e in each.entities])
            for each in read(*arguments)
        ]

    return names
