import io
import json
import shlex
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from spacy_irex_ner.cli import run


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def records(self):
        assert self.status == 0, self.err
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture(scope="session")
def model(root, tmp_path_factory):
    """A small model, whose answers don't change when the bundled weights do."""
    folder = tmp_path_factory.mktemp("model")
    assert (
        run(["train", "irex_char_svm", str(root / "assets/sample/train.irex"), "-o", str(folder)])
        == 0
    )
    return folder


@pytest.fixture
def cli(model, root, tmp_path, monkeypatch, capsys):
    """Runs a command line in an empty folder. MODEL, TRAIN and DEV stand for paths."""
    monkeypatch.chdir(tmp_path)
    sample = root / "assets/sample"
    paths = {"MODEL": model, "TRAIN": sample / "train.irex", "DEV": sample / "dev.irex"}

    def cli(command, stdin="", files=None):
        for name, content in (files or {}).items():
            Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        capsys.readouterr()
        status = run([str(paths.get(word, word)) for word in shlex.split(command)])
        return Result(status, *capsys.readouterr())

    return cli
