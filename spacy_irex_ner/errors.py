"""Errors whose message alone tells a user the cause."""

import importlib
from types import ModuleType


class IrexError(ValueError):
    """Bad input, a bad setting or a bad model. The message is one line."""


class InputError(IrexError):
    """A file that can't be read as what it should be."""

    def __init__(self, cause: str, source: object = None, line: int | None = None) -> None:
        place = f"{source}, line {line}" if line is not None else source
        super().__init__(cause if source is None else f"{place}: {cause}")


class ModelError(IrexError):
    """A model that is missing, damaged, too new or not the kind asked for."""


def require(module: str, extra: str) -> ModuleType:
    """Import a module that only an optional extra installs."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise IrexError(
            f"{module} is not installed: install spacy-irex-ner with its [{extra}] extra"
        ) from error
