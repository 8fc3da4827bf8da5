"""Whole `irex-ner` commands, by the clock on the wall."""

import filecmp
import json
import os
import subprocess
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path
from typing import Any

from timing.probe import ONE_THREAD, SystemFailed
from timing.texts import Sample, varied


def jobs(method: str, sample: Sample, sentences: int, repeats: int) -> dict[str, Any]:
    """`tag` with one job and with two. Start-up is included."""
    seconds: dict[int, list[float]] = {1: [], 2: []}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        size = _write_input(folder / "in.jsonl", sample, sentences)
        for _ in range(repeats):
            for count, taken in seconds.items():
                options = f"-m {method} --jobs {count} -o {count}.jsonl"
                taken.append(_timed(folder, "tag", "in.jsonl", *options.split()))
        is_same = filecmp.cmp(folder / "1.jsonl", folder / "2.jsonl", shallow=False)
    one, two = map(min, seconds.values())
    return {
        "sentences": sentences,
        "characters": size,
        "one_job_seconds": one,
        "two_jobs_seconds": two,
        "speedup": one / two,
        "same_output": is_same,
    }


def spark(method: str, sample: Sample, sentences: int) -> dict[str, Any]:
    """`spark` on every core here. A run on a few sentences gives the fixed cost to take off."""
    cores = usable_cores()
    few = 10 * cores
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def run(count: int) -> tuple[int, float]:
            size = _write_input(folder / f"{count}.jsonl", sample, count)
            options = f"{count}.jsonl {count} -m {method} --master local[{cores}]"
            return size, _timed(folder, "spark", *options.split())

        (_, fixed), (size, whole) = run(few), run(few + sentences)
    return {
        "cores": cores,
        "sentences": sentences,
        "characters_per_sentence": size / (few + sentences),
        "fixed_seconds": fixed,
        "seconds": whole,
        # Too short a text is lost in the noise of starting Java.
        "sentences_per_core_second": sentences / cores / (whole - fixed) if whole > fixed else None,
    }


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _write_input(path: Path, sample: Sample, sentences: int) -> int:
    size = 0
    with open(path, "w", encoding="utf-8") as file:
        for text in islice(varied(sample.sentences), sentences):
            size += len(text)
            print(json.dumps({"text": text}, ensure_ascii=False), file=file)
    return size


def _timed(folder: Path, *arguments: str) -> float:
    started = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", "spacy_irex_ner", *arguments],
        cwd=folder,
        env=os.environ | ONE_THREAD,
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise SystemFailed(done.stderr.strip())
    return time.perf_counter() - started
