"""Character offsets in JSON: Prodigy's shape, which is ours, doccano, Label Studio, Stockmark."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from spacy_irex_ner.corpora.json_values import format_line, read_values
from spacy_irex_ner.corpora.spans import OPTIONAL, Span, annotate, warn
from spacy_irex_ner.entities import AnnotatedText
from spacy_irex_ner.errors import InputError, IrexError

Record = dict[str, Any]

_SPAN_FIELDS = ("spans", "entities", "ents", "label", "labels", "annotations")
_OWN_FIELDS = ("text", "spans", "optional", "unmarked", "weight")
_DECLINED = ("reject", "ignore")


def recognizes(lines: Sequence[str]) -> bool:
    return "".join("".join(lines[:3]).split()).startswith(('{"', '[{"', '[["'))


def read(lines: Iterable[str], source: str) -> Iterator[AnnotatedText]:
    kept = declined = 0
    has_spans = False
    for line, value in read_values(lines, source):
        try:
            record = _record(value)
            if record is None:
                declined += 1
                continue
            annotated = _annotated(record)
        except IrexError as error:
            raise InputError(str(error), source, line) from None
        kept += 1
        has_spans = has_spans or _span_field(record) is not None
        yield annotated
    if declined:
        warn(f"left out {declined} rejected, ignored or unannotated records", source)
    if kept and not has_spans:
        warn(f"no record has a list of spans under {', '.join(_SPAN_FIELDS)}", source)


def write_lines(texts: Iterable[AnnotatedText]) -> Iterator[str]:
    return (format_line(_to_record(text)) for text in texts)


def write_array(texts: Iterable[AnnotatedText]) -> Iterator[str]:
    yield "["
    for index, line in enumerate(write_lines(texts)):
        yield f"{',' if index else ''}\n{line[:-1]}"
    yield "\n]\n"


def _to_record(annotated: AnnotatedText) -> Record:
    text = annotated.text
    record: Record = {
        "text": text,
        "spans": [
            {"start": start, "end": end, "label": label, "text": text[start:end]}
            for start, end, label, _ in annotated.entities
        ],
    }
    if annotated.optional:
        record["optional"] = [span._asdict() for span in annotated.optional]
    if annotated.unmarked:
        record["unmarked"] = annotated.unmarked
    if annotated.weight != 1:
        record["weight"] = annotated.weight
    return record | {key: value for key, value in annotated.meta.items() if key not in _OWN_FIELDS}


def _record(value: Any) -> Record | None:
    """Any tool's record with its text under "text", or None if it was not accepted."""
    match value:
        case [str(), dict()]:
            return {"text": value[0], **value[1]}
        case {"answer": answer} if answer in _DECLINED:
            return None
        case {"data": dict()} if "text" not in value:
            return _label_studio_task(value)
        case {"text": str()}:
            return _with_controls_merged(value)
        case {"data": str()}:
            return {"text" if key == "data" else key: field for key, field in value.items()}
    raise IrexError('a record must be an object with a string under "text"')


def _label_studio_task(task: Record) -> Record | None:
    """The annotation marked as ground truth stands for the task, or else the last one."""
    annotations = _objects(task.get("annotations") or task.get("completions"))
    annotations = [each for each in annotations if not each.get("was_cancelled")]
    if not annotations:
        return None
    chosen = next((each for each in annotations if each.get("ground_truth")), annotations[-1])
    results = _objects(chosen.get("result"))
    spans = [span for result in results for span in _label_studio_spans(result)]
    data = task["data"]
    strings = [key for key, value in data.items() if isinstance(value, str)]
    if "text" not in strings and len(strings) != 1:
        raise IrexError('the task has no "text" in its "data"')
    key = "text" if "text" in strings else strings[0]
    others = {name: value for name, value in data.items() if name != key}
    return _only(task, "id") | others | {"text": data[key], "spans": spans}


def _label_studio_spans(result: Record) -> list[Any]:
    """Other kinds of result classify the whole text, or comment on a span."""
    match result:
        case {"type": "taxonomy", "value": {"start": _, "taxonomy": [[*_, str(leaf)]]} as value}:
            return [value | {"labels": [leaf]}]
    return [result.get("value")] if result.get("type", "labels") == "labels" else []


def _with_controls_merged(record: Record) -> Record:
    """Label Studio's JSON-MIN has a field for each set of labels, under a name of the user's."""
    controls = [
        name
        for name, value in record.items()
        if isinstance(value, list)
        and value
        and all(isinstance(item, dict) and {"start", "labels"} <= item.keys() for item in value)
    ]
    if not controls or (record.get("spans") and "spans" not in controls):
        return record
    others = {name: value for name, value in record.items() if name not in controls}
    return others | {"spans": [span for name in controls for span in record[name]]}


def _only(record: Record, key: str) -> Record:
    return {key: record[key]} if key in record else {}


def _objects(value: Any) -> list[Record]:
    if value and not (isinstance(value, list) and all(isinstance(each, dict) for each in value)):
        raise IrexError(f"expected a list of objects, not {str(value)[:60]}")
    return value or []


def _span_field(record: Record) -> str | None:
    """The field that lists spans. "label" may instead classify the whole text."""
    present = [
        name
        for name in _SPAN_FIELDS
        if isinstance(value := record.get(name), list)
        and not (name.startswith("label") and any(isinstance(item, str) for item in value))
    ]
    return next((name for name in present if record[name]), present[0] if present else None)


def _annotated(record: Record) -> AnnotatedText:
    text, name = record["text"], _span_field(record)
    for key in ("spans", "entities", "optional", "unmarked"):
        if not isinstance(record.get(key) or [], list):
            raise IrexError(f'"{key}" must be a list')
    items = [
        item
        for item in (record[name] if name else [])
        if not (isinstance(item, dict) and item.get("answer") in _DECLINED)
    ]
    items += [item | {"label": OPTIONAL} for item in _objects(record.get("optional"))]
    weight = record.get("weight", 1.0)
    if not isinstance(weight, int | float) or not 0 <= weight < math.inf:
        raise IrexError(f'"weight" must be a number that is not negative, not {weight!r}')
    return annotate(
        text,
        dict.fromkeys(_span(item, text) for item in items),
        None,
        None,
        unmarked=[str(label) for label in record.get("unmarked") or ()],
        weight=weight,
        meta={key: value for key, value in record.items() if key not in (*_OWN_FIELDS, name)},
    )


def _span(item: Any, text: str) -> Span:
    match item:
        case (
            [start, end, str(label)]
            | {"start": start, "end": end, "label": str(label)}
            | {"start": start, "end": end, "labels": [str(label)]}
            | {"start": start, "end": end, "type": str(label)}
            | {"start_offset": start, "end_offset": end, "label": str(label)}
            | {"span": [start, end], "type": str(label)}
        ) if label.strip():
            start, end = _offset(start), _offset(end)
        case _:
            raise IrexError(f"a span needs a start, an end and one label: {str(item)[:80]}")
    fields = item if isinstance(item, dict) else {}
    stated = fields.get("text", fields.get("name"))
    # Label Studio writes a line break in a span's text as a backslash and an n.
    found = text[start:end]
    if isinstance(stated, str) and stated not in (found, found.replace("\n", "\\n")):
        raise IrexError(f"span {start}-{end} is {found[:40]!r} in the text, not {stated[:40]!r}")
    possible = fields.get("possible")
    labels = tuple(map(str, possible)) if isinstance(possible, list) else ()
    return Span(start, end, label.strip(), labels)


def _offset(value: Any) -> int:
    """Data frames turn 3 into 3.0, and spreadsheets into "3"."""
    digits = str(value).strip().removesuffix(".0")
    if not digits.isdecimal() or len(digits) > 12:
        raise IrexError(f"an offset must be a whole number from 0, not {value!r}")
    return int(digits)
