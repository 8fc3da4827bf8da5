"""The output formats of `tag` and `explain`, each a job."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from spacy_irex_ner.cli.inputs import JsonLines, Layout, Record, Table, unused_name
from spacy_irex_ner.cli.streaming import Job
from spacy_irex_ner.cli.tables import new_cell, quote
from spacy_irex_ner.corpora import conll, inline
from spacy_irex_ner.corpora.json_values import format_line
from spacy_irex_ner.entities import AnnotatedText, Entity, Recognizer
from spacy_irex_ner.rendering.terminal import highlight, printable
from spacy_irex_ner.values import parse_value


@dataclass
class Tagging(Job):
    recognizer: Recognizer
    reference_date: date | None = None
    is_colored: bool = False
    delimiter: str = ","

    def spans(self, text: str) -> list[dict[str, Any]]:
        return [self.span(text, entity) for entity in self.recognizer.predict(text)]

    def span(self, text: str, entity: Entity) -> dict[str, Any]:
        start, end, label, score = entity
        name = text[start:end]
        span = {"start": start, "end": end, "label": label, "text": name, "score": round(score, 4)}
        if (value := parse_value(name, label, self.reference_date)) is not None:
            span["value"] = value
        return span


class AsJsonLines(Tagging):
    def convert(self, layout: Layout, item: Any, record: Record) -> str:
        text, fields = record.texts[0], dict(record.fields)
        # "text" and "spans" are ours. Only the spans of an earlier run are given up.
        if (fields.get("text") or text) != text:
            fields[unused_name("text", fields)] = fields["text"]
        if "spans" in fields and isinstance(layout, Table):
            fields[unused_name("spans", fields)] = fields["spans"]
        return format_line(fields | {"text": text, "spans": self.spans(text)})


class AsExplainedJsonLines(AsJsonLines):
    def spans(self, text: str) -> list[dict[str, Any]]:
        explained = self.recognizer.explain(text)
        return [self.span(text, entity) | {"reasons": reasons} for entity, reasons in explained]


class AsText(Tagging):
    is_for_terminal = True

    def convert(self, layout: Layout, item: Any, record: Record) -> str:
        text = record.texts[0]
        return highlight(text, self.recognizer.predict(text), self.is_colored) + "\n"


class AsExplainedText(AsText):
    def convert(self, layout: Layout, item: Any, record: Record) -> str:
        text = record.texts[0]
        explained = self.recognizer.explain(text)
        lines = [highlight(text, [each.entity for each in explained], self.is_colored)]
        for (start, end, label, score), reasons in explained:
            lines.append(
                printable(f"  {text[start:end]}  {label}  {start}-{end}  score {score:.2f}")
            )
            lines += [printable(f"    {reason}") for reason in reasons]
        return "\n".join(lines) + "\n"


class AsInlineTags(Tagging):
    format_text = staticmethod(inline.format_text)

    def convert(self, layout: Layout, item: Any, record: Record) -> str:
        text = record.texts[0]
        return self.format_text(AnnotatedText(text, self.recognizer.predict(text)))


class AsColumns(AsInlineTags):
    format_text = staticmethod(conll.format_text)


class AsPage(Tagging):
    def __init__(self, recognizer: Recognizer, **options: Any) -> None:
        from spacy_irex_ner.rendering import page  # It imports spaCy.

        super().__init__(recognizer, **options)
        self._painter = page.Painter(recognizer.labels)
        legend = "".join(map(self._painter.chip, self._painter.labels))
        self._start, self._end = page.page_start("Named entities", legend), page.PAGE_END

    def start(self, layout: Layout) -> str:
        return self._start

    def convert(self, layout: Layout, item: Any, record: Record) -> str:
        drawn = self._painter.draw(record.texts[0], self.recognizer.explain(record.texts[0]))
        return f'<div class="record"><span class="number">{item.line}</span>{drawn}</div>\n'

    def end(self) -> str:
        return self._end


class AsTable(Tagging):
    """The input's columns, then the names of each label, then every span as JSON."""

    def new_columns(self) -> Sequence[str]:
        return [*self.recognizer.labels, "spans"]

    def new_rows(self, spans: list[dict[str, Any]]) -> list[list[str]]:
        names = [
            "; ".join(span["text"] for span in spans if span["label"] == label)
            for label in self.recognizer.labels
        ]
        return [[*names, _as_json(spans)]]

    def start(self, layout: Layout) -> str:
        if isinstance(layout, Table):
            names, kept = layout.header.cells, self._kept(layout, layout.header)
        else:
            names = kept = ["text", "fields"] if isinstance(layout, JsonLines) else ["text"]
        return self._row(kept, [unused_name(name, names) for name in self.new_columns()])

    def convert(self, layout: Layout, item: Any, record: Record) -> str:
        text = record.texts[0]
        if isinstance(layout, Table):
            kept = self._kept(layout, item)
        else:
            kept = [new_cell(text, self.delimiter)]
        if isinstance(layout, JsonLines):
            others = {k: v for k, v in record.fields.items() if k not in (*layout.keys, "spans")}
            kept.append(quote(_as_json(others), self.delimiter))
        return "".join(self._row(kept, cells) for cells in self.new_rows(self.spans(text)))

    def _kept(self, table: Table, row: Any) -> list[str]:
        return [quote(cell, self.delimiter) for cell in table.fitted(row.cells)]

    def _row(self, kept: Sequence[str], added: Sequence[str]) -> str:
        return self.delimiter.join([*kept, *(new_cell(c, self.delimiter) for c in added)]) + "\n"


class AsEntityTable(AsTable):
    """A row for each entity, after the input's columns."""

    def new_columns(self) -> Sequence[str]:
        return ["entity", "label", "start", "end", "score", "value", "currency"]

    def new_rows(self, spans: list[dict[str, Any]]) -> list[list[str]]:
        return [
            [str(span[key]) for key in ("text", "label", "start", "end", "score")]
            + _value_cells(span.get("value"))
            for span in spans
        ]


def _value_cells(value: Any) -> list[str]:
    match value:
        case None:
            return ["", ""]
        case {"amount": amount, "currency": currency}:
            return [str(amount), currency or ""]
    return [value if isinstance(value, str) else _as_json(value), ""]


def _as_json(value: object) -> str:
    return format_line(value).removesuffix("\n")
