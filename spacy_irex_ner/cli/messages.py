"""Messages and progress bars, on standard error."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from spacy_irex_ner.progress import Progress
from spacy_irex_ner.rendering.terminal import printable

T = TypeVar("T")


def say(message: str) -> None:
    print(f"irex-ner: {printable(message)}", file=sys.stderr, flush=True)


@contextmanager
def progress_bars(*, logged: bool = False) -> Iterator[Progress]:
    """Bars on a terminal. Elsewhere, a line for each stage if `logged`, or else nothing."""
    from rich import progress
    from rich.console import Console

    bars = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )

    def track(items: Sequence[T], description: str, /) -> Iterable[T]:
        task = bars.add_task(printable(description))
        try:
            yield from bars.track(items, task_id=task)
        finally:
            bars.remove_task(task)

    def log(items: Sequence[T], description: str, /) -> Iterable[T]:
        if logged:
            say(description)
        return items

    if sys.stderr.isatty():
        with bars:
            yield track
    else:
        yield log


@contextmanager
def counter(is_shown: bool) -> Iterator[Callable[[int], None]]:
    """A running count for a stream of unknown length. It needs no thread, so workers may fork."""
    total, started = 0, time.monotonic()
    shown = started

    def count(records: int) -> None:
        nonlocal total, shown
        total += records
        if is_shown and (now := time.monotonic()) > shown + 0.5:
            shown = now
            print(
                f"\r{total:,} records in {now - started:.0f} s", end="", file=sys.stderr, flush=True
            )

    try:
        yield count
    finally:
        if shown > started:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
