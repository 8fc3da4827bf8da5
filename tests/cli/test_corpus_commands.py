import pytest

from spacy_irex_ner.corpora import read_corpus

# The model finds 田中, 昨日 and 東京.
GOLD = {"gold.irex": "<PERSON>田中</PERSON>さんは昨日、<LOCATION>東京へ</LOCATION>行った。\n"}


def test_scores_as_a_table(cli):
    lines = [
        line.split() for line in cli("evaluate gold.irex -m MODEL", files=GOLD).out.splitlines()
    ]
    assert ["PERSON", "100.0", "100.0", "100.0", "1", "1", "1"] in lines
    assert lines[-1] == ["all", "33.3", "50.0", "40.0", "2", "3", "1"]


def test_scores_by_length(cli):
    [result] = cli("evaluate gold.irex -m MODEL --json --by-length", files=GOLD).records
    counts = {n: (each["gold"], each["predicted"]) for n, each in result["by_length"].items()}
    assert counts == {"1": (1, 3), "2": (1, 0)}


def test_a_model_of_other_labels_compares_worse(cli):
    assert (
        cli("train irex_char_svm a.irex -o other", files={"a.irex": "<X>田中</X>さん"}).status == 0
    )
    first, second = cli("evaluate DEV -m MODEL -m other --json").records
    difference = second["difference"]
    assert difference["f"] == pytest.approx(-first["total"]["f"])
    assert difference["low"] <= difference["f"] <= difference["high"] < 0
    assert "95% interval" in cli("evaluate DEV -m MODEL -m other").out


def test_no_fold_is_trained_on_its_own_texts(cli):
    files = {"a.irex": "".join(f"<L{n}>田中</L{n}>さん\n" for n in range(4))}
    [result] = cli("evaluate a.irex -m irex_char_svm --folds 2 --json", files=files).records
    assert [(fold["gold"], fold["correct"]) for fold in result["folds"]] == [(2, 0), (2, 0)]


def test_convert_merges_its_inputs(cli, sample_train, sample_dev):
    result = cli("convert TRAIN DEV new/all.spacy")
    assert f"wrote {len(sample_train) + len(sample_dev)} texts" in result.err
    assert list(read_corpus("new/all.spacy")) == sample_train + sample_dev
