"""A Spark session for one command, whose failures are one line."""

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import IO, TYPE_CHECKING

from spacy_irex_ner.errors import IrexError

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

_LOOPBACK = "127.0.0.1"
_DEFAULTS = {
    "spark.app.name": "irex-ner",
    "spark.ui.enabled": "false",
    # A byte costs far more to tag than to read, so tasks are smaller than Spark would make them.
    "spark.sql.files.maxPartitionBytes": "16m",
    "spark.sql.files.openCostInBytes": "256k",
}
_LOCAL_DEFAULTS = {"spark.driver.host": _LOOPBACK, "spark.driver.bindAddress": _LOOPBACK}
_EXCEPTION_LINE = re.compile(r"\b\w*(?:Error|Exception): (.+)")


def check_java() -> None:
    """Look where Spark's launcher will."""
    home = os.environ.get("JAVA_HOME")
    if not shutil.which("java", path=os.path.join(home, "bin") if home else None):
        place = f"in JAVA_HOME ({home})" if home else "on the PATH, and JAVA_HOME is not set"
        raise IrexError(f"Spark needs Java 17 or later, but there is no java {place}")


@contextmanager
def spark_session(
    master: str, properties: Mapping[str, str], is_verbose: bool
) -> Iterator["SparkSession"]:
    """The program's own session if it has one. Otherwise a new one, which is stopped at the end."""
    from py4j.protocol import Py4JError
    from pyspark.errors import PySparkException
    from pyspark.sql import SparkSession

    try:
        with ExitStack() as stack:
            session = SparkSession.getActiveSession()
            yield session or stack.enter_context(_start(master, properties, is_verbose))
    except (Py4JError, PySparkException) as error:
        raise IrexError(f"Spark failed: {_root_cause(str(error))}") from error


def _start(master: str, properties: Mapping[str, str], is_verbose: bool) -> "SparkSession":
    from pyspark.errors import PySparkRuntimeError
    from pyspark.sql import SparkSession

    # Spark's default is the first python3 on the PATH, which may lack this package.
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    is_local = master.partition("[")[0] == "local"
    config: dict = {**_DEFAULTS, **(_LOCAL_DEFAULTS if is_local else {}), **properties}
    builder = SparkSession.builder.config(map=config).master(master)
    if is_verbose:
        return builder.getOrCreate()
    with tempfile.TemporaryFile() as log, _children_writing_errors_to(log):
        try:
            return builder.getOrCreate()
        except PySparkRuntimeError as error:
            log.seek(0)
            cause = _root_cause(log.read().decode(errors="replace").strip() or str(error))
            raise IrexError(f"Spark, which needs Java 17 or later, didn't start: {cause}") from None


@contextmanager
def _children_writing_errors_to(log: IO[bytes]) -> Iterator[None]:
    """Java keeps the standard error that it starts with, and PySpark offers no way to set it."""
    sys.stderr.flush()
    original = os.dup(2)
    try:
        os.dup2(log.fileno(), 2)
        yield
    finally:
        os.dup2(original, 2)
        os.close(original)


def _root_cause(report: str) -> str:
    """The last message in a chain of Java and Python tracebacks."""
    messages = _EXCEPTION_LINE.findall(report) or report.strip().splitlines()[:1] or ["no message"]
    return messages[-1].strip()[:400]
