"""Regular expressions over one word. They run on RE2, which never backtracks."""

import re
from collections.abc import Mapping

import re2

from spacy_irex_ner.errors import IrexError

_SPECIAL = r"\\.^$*+?()\[\]{}|!@#"
_LITERAL = re.compile(rf"(?:[^{_SPECIAL}]|\\[{_SPECIAL}])*")
_MEMORY = 64 << 20


def escape(word: str) -> str:
    return re.sub(f"[{_SPECIAL}]", r"\\\g<0>", word).replace(" ", r"\x20")


def check_pattern(pattern: str) -> None:
    if not _LITERAL.fullmatch(pattern):
        try:
            re2.compile(pattern, _options())
        except re2.error as error:
            cause = error.args[0]
            cause = cause.decode(errors="replace") if isinstance(cause, bytes) else cause
            raise IrexError(f"bad regular expression: {cause[:100]}") from None


class PatternSet:
    """Says in one pass which of many patterns match a whole word."""

    def __init__(self, numbers: Mapping[str, int]) -> None:
        self._literals: dict[str, list[int]] = {}
        self._numbers: list[int] = []
        self._set = re2.Set.FullMatchSet(_options())
        try:
            for pattern, number in numbers.items():
                if _LITERAL.fullmatch(pattern):
                    self._literals.setdefault(re.sub(r"\\(.)", r"\1", pattern), []).append(number)
                else:
                    self._set.Add(pattern)
                    self._numbers.append(number)
            self._set.Compile()
        except re2.error:
            raise IrexError("the rules' regular expressions are too large together") from None

    def matching(self, word: str) -> list[int]:
        """The numbers of the patterns that match."""
        found = [self._numbers[index] for index in self._set.Match(word) or ()]
        return found + self._literals.get(word, [])


def _options() -> re2.Options:
    options = re2.Options()
    options.log_errors = False
    options.never_capture = True
    options.max_mem = _MEMORY
    return options
