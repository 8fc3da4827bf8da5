"""The first sub-feature: a word's digit pattern, capitalisation or character type."""

import re

_DIGIT_SHAPES = {
    "OneDigitNum": r"\d",
    "TwoDigitNum": r"\d\d",
    "FourDigitNum": r"\d{4}",
    "YearDecade": r"(?:\d\d)?\d0s",
    "ContainsDigitAndAlpha": r"(?=.*\d).*[A-Za-z].*",
    "ContainsDigitAndDash": r"\d+(?:-\d+)+",
    "ContainsDigitAndOneSlash": r"\d+/\d+",
    "ContainsDigitAndTwoSlashes": r"\d+/\d+/\d+",
    "ContainsDigitAndComma": r"\d[\d.]*,[\d.,]+",
    "ContainsDigitAndPeriod": r"\d+\.[\d.]+",
    "OtherContainsDigit": r".*\d.*",
}
_DIGIT_PATTERNS = {name: re.compile(pattern) for name, pattern in _DIGIT_SHAPES.items()}


def shape(surface: str, character_type: str, opens_sentence: bool) -> str:
    """The first class that fits, in the paper's order of priority. English words have no type."""
    if any(map(str.isdigit, surface)):
        for name, pattern in _DIGIT_PATTERNS.items():
            if pattern.fullmatch(surface):
                return name
    return character_type or _capitalization(surface, opens_sentence)


def _capitalization(surface: str, opens_sentence: bool) -> str:
    if surface.isupper() and surface.isalpha():
        return "AllCaps"
    if surface[0].isupper() and surface.endswith("."):
        if surface.count(".") > 1:
            return "CapPeriods"
        return "CapPeriod" if len(surface) == 2 else "CapOtherPeriod"
    if not surface[0].isalpha():
        return "Other"
    if opens_sentence and surface[0].isupper():
        return "FirstWord"
    return "InitialCap" if surface[0].isupper() else "LowerCase"
