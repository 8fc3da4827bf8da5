"""Maps a function over a stream in worker processes, in order and with bounded read-ahead."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from spacy_irex_ner.errors import IrexError

T = TypeVar("T")
R = TypeVar("R")

_TASKS_PER_WORKER = 4

_work: Callable[[Any], Any]


def ordered_map(work: Callable[[T], R], tasks: Iterable[T], jobs: int) -> Generator[R, None, None]:
    """`work` reaches each worker once: with its memory where processes fork, or else pickled."""
    # Every worker starts at once, so a mistyped number would exhaust the machine's memory.
    jobs = min(jobs, max(os.cpu_count() or 1, 2))
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, initializer=_start_worker, initargs=(work,))
    pending: deque[Future[R]] = deque()
    try:
        for task in tasks:
            pending.append(pool.submit(_carry_out, task))
            while pending and (pending[0].done() or len(pending) >= jobs * _TASKS_PER_WORKER):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenProcessPool:
        raise IrexError("a worker process died, perhaps for lack of memory") from None
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        raise
    finally:
        pool.shutdown()


def _start_worker(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    # Ctrl-C reaches every process of the group. The parent alone answers it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _carry_out(task: Any) -> Any:
    return _work(task)
