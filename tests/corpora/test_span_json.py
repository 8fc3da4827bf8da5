import json

import pytest

from spacy_irex_ner.corpora import read_corpora
from spacy_irex_ner.corpora.spans import CorpusWarning
from spacy_irex_ner.errors import InputError

TEXT = "𠮷田さん"
SPAN = {"start": 0, "end": 2, "label": "人名"}
STUDIO_SPAN = {"start": 0, "end": 2, "text": "𠮷田", "labels": ["人名"]}
RESULT = [{"type": "labels", "value": STUDIO_SPAN}, {"type": "choices", "value": {"choices": []}}]
EXPORTS = {
    "prodigy": {"text": TEXT, "spans": [SPAN, SPAN | {"end": 3, "answer": "reject"}]},
    "doccano": {"id": 1, "text": TEXT, "label": [[0, 2, "人名"]]},
    "old doccano": {"data": TEXT, "labels": [[0, 2, "人名"]]},
    "doccano relations": {
        "text": TEXT,
        "entities": [{"start_offset": 0, "end_offset": 2, "label": "人名"}],
    },
    "label studio": {
        "data": {"body": TEXT},
        "annotations": [{"result": RESULT}, {"result": [], "was_cancelled": True}],
    },
    "label studio min": {"text": TEXT, "label": [STUDIO_SPAN]},
    "label studio min, own name": {"text": TEXT, "ner": [STUDIO_SPAN]},
    "label studio taxonomy": {
        "data": {"text": TEXT},
        "annotations": [
            {
                "result": [
                    {
                        "type": "taxonomy",
                        "value": {"start": 0, "end": 2, "taxonomy": [["名", "人名"]]},
                    }
                ]
            }
        ],
    },
    "stockmark": {"text": TEXT, "entities": [{"name": "𠮷田", "span": [0, 2], "type": "人名"}]},
    "spacy pairs": [TEXT, {"entities": [[0, 2, "人名"]]}],
    "data frame": {"text": TEXT, "label": ["spam"], "spans": [SPAN | {"end": 2.0}]},
}


def as_lines(*records):
    return "\n \n".join(map(json.dumps, records))


@pytest.mark.parametrize("record", EXPORTS.values(), ids=EXPORTS)
def test_exports(names, record):
    expected = [(TEXT, [("𠮷田", "人名")])] * 2
    assert names("a.jsonl", as_lines(record, record)) == expected
    assert names("a.json", json.dumps([record, record])) == expected
    assert names("a.txt", json.dumps([record, record], indent=2)) == expected


def test_records_that_were_not_accepted_are_counted(read):
    answers = [{"text": TEXT, "spans": [], "answer": a} for a in ("reject", "accept", "ignore")]
    with pytest.warns(CorpusWarning, match="left out 3 "):
        [text] = read("a.jsonl", as_lines(*answers, {"data": {"text": TEXT}, "annotations": []}))
    assert text.meta == {"answer": "accept"}


def test_spans_under_an_unknown_field_are_not_lost_in_silence(read):
    with pytest.warns(CorpusWarning, match="no record has a list of spans"):
        read("a.jsonl", as_lines({"text": TEXT, "names": [SPAN]}))


def test_two_spellings_of_a_label_are_warned_about(tmp_path):
    (tmp_path / "a.jsonl").write_text(
        as_lines({"text": "ab", "label": [[0, 1, "X"], [1, 2, "ｘ"]]})
    )
    with pytest.warns(CorpusWarning, match="'X' and 'ｘ' count as different labels"):
        list(read_corpora([tmp_path / "a.jsonl"]))


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"spans": [SPAN, SPAN | {"start": 1, "end": 3}]}, "spans 0-2 and 1-3 overlap"),
        ({"spans": [SPAN | {"text": "田さ"}]}, "span 0-2 is '𠮷田' in the text, not '田さ'"),
        ({"spans": [SPAN | {"end": 9}]}, "span 0-9 is empty or outside"),
        ({"spans": [SPAN | {"end": 1.5}]}, "an offset must be a whole number"),
        ({"spans": [{"start": 0, "end": 2}]}, "a span needs"),
        ({"spans": "none"}, '"spans" must be a list'),
        ({"weight": -1}, '"weight" must be'),
        ({"text": None}, "a record must be"),
    ],
)
def test_bad_records_are_named_by_file_and_line(read, fields, cause):
    good, bad = {"text": TEXT, "spans": []}, {"text": TEXT} | fields
    with pytest.raises(InputError, match=f"a.jsonl, line 3: {cause}"):
        read("a.jsonl", as_lines(good, bad))
    with pytest.raises(InputError, match=f"a.json, line 6: {cause}"):
        read("a.json", json.dumps([good, bad], indent=1))


@pytest.mark.parametrize("content", ['{"text": "a"}\n{"text": ', '[\n{"text": "a"},', '[\n{"te'])
def test_truncated_json(read, content):
    with pytest.raises(InputError, match="line 2: not valid JSON"):
        read("a.json", content)


def test_every_set_of_labels_in_label_studio_is_read(names):
    title = {"start": 2, "end": 4, "labels": ["敬称"]}
    record = {"text": TEXT, "label": [STUDIO_SPAN], "titles": [title]}
    assert names("a.json", json.dumps([record])) == [(TEXT, [("𠮷田", "人名"), ("さん", "敬称")])]
