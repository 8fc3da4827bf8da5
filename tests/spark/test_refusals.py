"""What the command refuses before it has a session."""

import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def source(command):
    Path("in.jsonl").write_text('{"text": "a"}\n')


def refusal(result):
    status, out, err = result
    assert (status, out, err.count("\n")) == (1, "", 1)
    return err


def test_without_pyspark(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyspark", None)
    assert "[spark] extra" in refusal(command("spark", "in.jsonl", "out"))


def test_without_java(command, monkeypatch, tmp_path):
    pytest.importorskip("pyspark")
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    assert "no java in JAVA_HOME" in refusal(command("spark", "in.jsonl", "out"))
    monkeypatch.delenv("JAVA_HOME")
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "no java on the PATH" in refusal(command("spark", "in.jsonl", "out"))


def test_a_java_that_fails_is_quoted(has_spark, own_model, tmp_path):
    java = tmp_path / "bin/java"
    java.parent.mkdir()
    java.write_text("#!/bin/sh\necho 'UnsupportedClassVersionError: too old' >&2\nexit 1\n")
    java.chmod(0o755)
    done = subprocess.run(
        [sys.executable, "-m", "spacy_irex_ner", "spark", "in.jsonl", "out", "-m", own_model],
        env=os.environ | {"JAVA_HOME": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert "didn't start: too old" in refusal((done.returncode, done.stdout, done.stderr))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("in.jsonl taken", "taken exists already"),
        ("absent.jsonl out", "absent.jsonl: no such file"),
        ("taken out", "found no data file"),
        ("in.jsonl out.csv", "only Parquet and JSON Lines"),
        ("in.jsonl out --conf memory", "--conf takes KEY=VALUE"),
        ("in.jsonl out --dictionary absent.tsv", "absent.tsv"),
    ],
)
def test_wrong_arguments(has_spark, command, arguments, cause):
    Path("taken").mkdir()
    assert cause in refusal(command("spark", *arguments.split()))
    assert sorted(os.listdir()) == ["in.jsonl", "taken"]
