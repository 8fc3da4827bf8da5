"""Phone numbers, e-mail addresses and postal codes in normalised text."""

import re
from collections.abc import Iterator

from spacy_irex_ner.entities import Entity

CONTACT_LABELS = ("PHONE", "EMAIL", "POSTAL_CODE")

_DASH = "[-ー―─]"
_GAP = rf"(?: ?{_DASH} ?|[ .・]| ?\(|\) ?{_DASH}?)"
# Neither the end nor the start of a longer number.
_OPEN = rf"(?<![0-9])(?<![0-9]{_DASH})"
_CLOSE = rf"(?![0-9]|{_DASH}[0-9])"

_LOCAL_PART = "[A-Za-z0-9._%+-]"
_PATTERNS = [
    (
        "EMAIL",
        rf"(?<!{_LOCAL_PART})(?P<found>{_LOCAL_PART}++(?:'{_LOCAL_PART}++)?"
        r"@[A-Za-z0-9-]++(?:\.[A-Za-z0-9-]++)+)",
    ),
    (
        "PHONE",
        rf"(?<![0-9])(?<![0-9]\.)(?P<domestic>(?P<found>(?:\((?=[0-9]{{2,5}}\)))?"
        rf"0[1-9][0-9]{{0,3}}{_GAP}?[0-9]{{1,4}}{_GAP}?[0-9]{{3,4}}))(?![0-9])",
    ),
    ("PHONE", rf"(?<![0-9])(?P<found>0(?:120|570)(?:{_GAP}[0-9]{{2}}){{3}})(?![0-9])"),
    ("PHONE", rf"(?<![0-9])(?P<found>\+81(?:{_GAP}?\(?0\)?)?(?:{_GAP}?[0-9]){{9,10}})(?![0-9])"),
    ("PHONE", rf"(?<![0-9])(?P<found>\+(?!81)[1-9](?:{_GAP}?[0-9]){{8,14}})(?![0-9円%]|[.,][0-9])"),
    # Without an area code, only a word before it tells a number from a range of years.
    (
        "PHONE",
        r"(?:(?i:tel|fax|phone)|電話(?:番号)?|携帯|[☎℡])[ .:は]{0,3}"
        rf"(?P<found>[1-9][0-9]{{0,3}}{_DASH}[0-9]{{4}}){_CLOSE}",
    ),
    (
        "POSTAL_CODE",
        rf"(?:〒|郵便番号)[ :は]{{0,3}}(?P<found>[0-9]{{3}} ?{_DASH}? ?[0-9]{{4}})(?![0-9])",
    ),
    (
        "POSTAL_CODE",
        rf"{_OPEN}(?<![A-Za-z])(?<![A-Za-z]-)(?P<found>[0-9]{{3}}{_DASH}[0-9]{{4}}){_CLOSE}(?![円年人個件])",
    ),
]
# Ten digits, or eleven after 020, 050 to 090 and 0800.
_DOMESTIC_DIGITS = re.compile("0[25-9]0[0-9]{8}|0[0-9]{9}")
_COMPILED = [(label, re.compile(pattern)) for label, pattern in _PATTERNS]


def find_contacts(text: str) -> Iterator[Entity]:
    """Matches may overlap; of two on the same stretch, the first is the likelier."""
    for label, pattern in _COMPILED:
        for match in pattern.finditer(text):
            domestic = match.groupdict().get("domestic")
            if not domestic or _DOMESTIC_DIGITS.fullmatch(re.sub("[^0-9]", "", domestic)):
                yield Entity(*match.span("found"), label)
