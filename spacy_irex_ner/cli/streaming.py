"""Runs a job over every record of the inputs, in flat memory."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from spacy_irex_ner.cli.inputs import Input, Inputs, Layout, Record
from spacy_irex_ner.cli.messages import counter
from spacy_irex_ner.cli.output import encode, is_terminal, open_output
from spacy_irex_ner.cli.tables import Row
from spacy_irex_ner.cli.workers import ordered_map
from spacy_irex_ner.errors import IrexError
from spacy_irex_ner.files import STANDARD_STREAM
from spacy_irex_ner.rendering.terminal import printable_lines

_BATCH_CHARACTERS = 30_000


class Job(ABC):
    """Turns records into output."""

    is_for_terminal = False
    """Whether the job itself keeps users' text from commanding a terminal."""

    def start(self, layout: Layout) -> str:
        """What precedes the first record. It must be the same for every input."""
        return ""

    @abstractmethod
    def convert(self, layout: Layout, item: Any, record: Record) -> str: ...

    def blank(self, layout: Layout, item: Any) -> str:
        """What stands for a line that holds no record."""
        return ""

    def end(self) -> str:
        return ""


class _Batch(NamedTuple):
    start: str
    layout: Layout
    items: list[Any]


def run_job(job: Job, inputs: Inputs, output: Path | None, jobs: int = 1) -> None:
    is_typed = STANDARD_STREAM in inputs.paths and sys.stdin and sys.stdin.isatty()
    work = partial(_work, job, is_terminal(output) and not job.is_for_terminal)
    if jobs == 1 or is_typed:
        results = (work(batch) for batch in _batches(job, inputs, 0))
    else:
        results = ordered_map(work, _batches(job, inputs, _BATCH_CHARACTERS), jobs)
    is_watched = sys.stderr.isatty() and not is_typed and (output or _stdout_is_file())
    with open_output(output) as write, closing(results), counter(bool(is_watched)) as count:
        for records, content in results:
            write(content)
            count(records)
        write(encode(job.end()))


def _stdout_is_file() -> bool:
    return not sys.stdout.isatty() and sys.stdout.seekable()


def _batches(job: Job, inputs: Iterable[Input], characters: int) -> Iterator[_Batch]:
    first_start = None
    for layout, items in inputs:
        start = job.start(layout)
        if first_start is None:
            first_start = start
            yield _Batch(start, layout, [])
        elif start.rstrip("\r\n") != first_start.rstrip("\r\n"):
            raise IrexError("the inputs have different columns, so they can't share one output")
        batch, size = [], 0
        for item in items:
            batch.append(item)
            size += sum(map(len, item.cells)) + 1 if isinstance(item, Row) else len(item.content)
            if size >= characters:
                yield _Batch("", layout, batch)
                batch, size = [], 0
        if batch:
            yield _Batch("", layout, batch)


def _work(job: Job, needs_escaping: bool, batch: _Batch) -> tuple[int, bytes]:
    parts = [batch.start]
    for item in batch.items:
        if record := batch.layout.record(item):
            parts.append(job.convert(batch.layout, item, record))
        else:
            parts.append(job.blank(batch.layout, item))
    text = "".join(parts)
    return len(batch.items), encode(printable_lines(text) if needs_escaping else text)
