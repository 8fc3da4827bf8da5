"""What the workflow's steps share. They run in the project's folder."""

import sys
from collections.abc import Callable
from pathlib import Path

import typer

from spacy_irex_ner.errors import IrexError


def run(step: Callable[..., None]) -> None:
    """Take a step's arguments from the command line, and report bad input in one line."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    app.command()(step)
    try:
        app()
    except IrexError as error:
        sys.exit(f"error: {error}")


def trained_pipelines(training: Path) -> dict[str, Path]:
    """What `spacy train` has written so far, by the name of its config."""
    found = {path.parent.name: path for path in sorted(training.glob("*/model-best"))}
    if not found:
        raise IrexError(f"{training} holds no trained pipeline: run a train step first")
    return found
