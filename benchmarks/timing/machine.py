"""The hardware and software that figures were measured on."""

import platform
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

import psutil

from timing.commands import usable_cores

_PACKAGES = [
    "spacy-irex-ner",
    "spacy",
    "sudachipy",
    "sudachidict-core",
    "fugashi",
    "ja-ginza",
    "pyspark",
]


def describe_machine() -> dict[str, Any]:
    versions = {"Python": platform.python_version()}
    for package in _PACKAGES:
        with suppress(metadata.PackageNotFoundError):
            versions[package] = metadata.version(package)
    return {
        "processor": _processor(),
        "cores": usable_cores(),
        "memory_gb": psutil.virtual_memory().total / 1e9,
        "system": f"{platform.system()} {platform.machine()}",
        "load_at_start": psutil.getloadavg()[0],
        "versions": versions,
    }


def _processor() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or "an unknown processor"
