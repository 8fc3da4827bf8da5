"""The date, time, amount or percentage that an entity's text states, as plain JSON data."""

import datetime
import re
import unicodedata
from itertools import pairwise
from typing import Any

from spacy_irex_ner.errors import IrexError
from spacy_irex_ner.text.normalization import normalize
from spacy_irex_ner.values.amounts import parse_money, parse_percent
from spacy_irex_ner.values.dates import parse_date
from spacy_irex_ner.values.times import parse_time

__all__ = ["parse_value"]

SIGN_REACH = 8
"""How many characters before an amount `value_at` reads."""

_LONGEST = 100
_MINUS_BEFORE = re.compile(r"(?:(?:[▲△]|(?<!プラス)マイナス) ?約?|(?:^|[\s(「:=、。比ぁ-ゖ])-)\Z")
# After a number or its unit, a dash makes a range.
_DASH_AFTER_WORD = re.compile(r"[^\W\d十百千万億兆円割倍](?<!ドル)-\Z")
_SPACE_OUTSIDE_NUMBER = re.compile(r"(?<![0-9])\s|\s(?![0-9])")
_TIME_AFTER_DATE = re.compile(r"(?<=[日)])|(?<=[0-9])[T ](?=[0-9])")


def parse_value(text: str, label: str, reference_date: datetime.date | str | None = None) -> Any:
    """The value of a DATE, TIME, MONEY or PERCENT, or None if the text doesn't state one.

    `reference_date`, a date or an ISO string, is the day from which 昨日 and 来月 are counted.
    """
    today = _as_date(reference_date)
    if label not in ("DATE", "TIME", "MONEY", "PERCENT") or len(text) > _LONGEST:
        return None
    # Normalisation would make 102 of 10², and 11/2 of 1½.
    if any(a.isdigit() and unicodedata.category(b) == "No" for a, b in pairwise(text)):
        return None
    text = _SPACE_OUTSIDE_NUMBER.sub("", normalize(text).text)
    if label == "MONEY":
        return parse_money(text)
    if label == "PERCENT":
        return parse_percent(text)
    value = parse_date(text, today) if label == "DATE" else parse_time(text)
    return value or _parse_date_and_time(text, today)


def value_at(
    text: str, start: int, end: int, label: str, reference_date: datetime.date | str | None = None
) -> Any:
    """The value of a stretch of `text`. IREX leaves the minus sign outside an amount."""
    sign = ""
    if label in ("MONEY", "PERCENT"):
        before = normalize(text[max(start - SIGN_REACH, 0) : start]).text
        if _MINUS_BEFORE.search(before):
            sign = "-"
        elif _DASH_AFTER_WORD.search(before):
            if label == "MONEY":
                return None  # 差額-500円 is negative, but ランチ-800円 is not
            sign = "-"
    return parse_value(sign + text[start:end], label, reference_date)


def _parse_date_and_time(text: str, today: datetime.date | None) -> str | None:
    for cut in _TIME_AFTER_DATE.finditer(text):
        date = parse_date(text[: cut.start()], today)
        time = parse_time(text[cut.end() :], same_day=True)
        if date and time and re.fullmatch(r"(-|\d{4})-\d\d-\d\d", date):
            return f"{date}T{time}"
    return None


def _as_date(value: datetime.date | str | None) -> datetime.date | None:
    if isinstance(value, datetime.datetime):
        return value.date()
    if value is None or isinstance(value, datetime.date):
        return value
    try:
        return datetime.date.fromisoformat(value)
    except (TypeError, ValueError):
        raise IrexError(
            f"reference_date must be a date such as 2024-04-01, not {value!r}"
        ) from None
