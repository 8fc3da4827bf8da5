"""Phone numbers, e-mail addresses and postal codes in normalised text."""

import re
from collections.abc import Iterator

from spacy_irex_ner.entities import Entity

CONTACT_LABELS = ("PHONE", "EMAIL", "POSTAL_CODE")

_DASH = "[-ー―─━‒⁃]"
# Transcripts of calls have の, and scanned pages 一, where a dash was meant.
_GAP = rf"(?: ?{_DASH} ?|[ .・/_の一]| ?[(\[〔] ?| ?[)\]〕] ?{_DASH}?)"
# Neither the end nor the start of a longer number.
_OPEN = rf"(?<![0-9])(?<![0-9]{_DASH})"
_CLOSE = rf"(?![0-9]|{_DASH}[0-9])"
_AFTER_CUE = r"(?:\([^()\n]{1,4}\))?[ .:=、はが]{0,3}"

_LATIN = "A-Za-z0-9À-ÖØ-öø-ž"
_LOCAL_PART = f"[{_LATIN}._%+-]"
# ー is what the hyphen key gives in Japanese input. Other signs may precede an address instead.
_LOCAL_PARTS = rf"{_LOCAL_PART}++(?:['&ー]{_LOCAL_PART}++){{0,3}}"
_HOST = rf"[{_LATIN}_-]++(?:ー[{_LATIN}_-]++){{0,3}}"
_AT = r"(?:@| @ |%40| ?[(\[](?i:at)[)\]] ?|[★☆])"
_PATTERNS = [
    ("EMAIL", rf"(?<!{_LOCAL_PART})(?P<found>{_LOCAL_PARTS}@{_HOST}(?:\.{_HOST})++)"),
    # A disguised or mistyped address must end as real ones do.
    (
        "EMAIL",
        rf"(?<![{_LATIN}._+-])(?P<found>[{_LATIN}._+-]++{_AT}(?:{_HOST}[.,。]){{1,5}}"
        r"(?i:jp|com|net|org))(?![A-Za-z])",
    ),
    (
        "PHONE",
        # The 0. of a decimal fraction, unlike the 1. of a list, makes it a longer number.
        r"(?<![0-9])(?:(?<![0-9]\.)|(?![0-9]{6})|(?<=[1-9]\.)(?=0[5789]0))"
        r"(?P<domestic>(?P<found>(?:\((?= ?[0-9]{2,5} ?\)) ?)?"
        rf"0[1-9][0-9]{{0,3}}{_GAP}?[0-9]{{1,4}}{_GAP}?[0-9]{{3,4}}))(?![0-9])",
    ),
    ("PHONE", rf"(?<![0-9])(?P<found>0(?:120|570)(?:{_GAP}?[0-9]){{6}})(?![0-9])"),
    ("PHONE", rf"(?<![0-9])(?P<found>0[5789]0(?:{_DASH}?[0-9]){{8}})(?![0-9])"),
    (
        "PHONE",
        rf"(?<![0-9])(?P<found>(?:\(\+81\)|\+81)(?:{_GAP}?\(?0\)?)?(?:{_GAP}?[0-9]){{9,10}})"
        r"(?![0-9])",
    ),
    (
        "PHONE",
        rf"{_OPEN}(?P<found>81{_DASH}[1-9][0-9]{{0,2}}{_DASH}[0-9]{{2,4}}{_DASH}[0-9]{{4}}){_CLOSE}",
    ),
    ("PHONE", rf"(?<![0-9])(?P<found>\+(?!81)[1-9](?:{_GAP}?[0-9]){{8,14}})(?![0-9円%]|[.,][0-9])"),
    # Without an area code or its 0, only a word before it tells a number from a range of years.
    (
        "PHONE",
        rf"(?:(?i:tel|fax|phone)|電話(?:番号)?|携帯(?:番号)?|[☎📞]){_AFTER_CUE}"
        rf"(?P<found>(?:[1-9][0-9]{{0,3}}{_DASH}){{1,2}}[0-9]{{4}}|[1-9][0-9]{{7,11}}){_CLOSE}",
    ),
    # A spreadsheet drops the 0 of a mobile number that fills a cell.
    ("PHONE", r"(?m)^(?P<found>[789]0[0-9]{8})$"),
    (
        "POSTAL_CODE",
        rf"(?:[〒〠]|郵便番号){_AFTER_CUE}(?P<found>[0-9]{{3}} ?{_DASH}? ?[0-9]{{4}})(?![0-9])",
    ),
    (
        "POSTAL_CODE",
        rf"{_OPEN}(?P<found>[0-9]{{7}}) ?(?:北海道|東京都|京都府|大阪府|[一-鿿]{{2,3}}県)",
    ),
    (
        "POSTAL_CODE",
        rf"{_OPEN}(?<![A-Za-z])(?<![A-Za-z]-)(?P<found>[0-9]{{3}}{_DASH}[0-9]{{4}}){_CLOSE}(?![円年人個件])",
    ),
]
# Ten digits, or eleven after 020, 050 to 090 and 0800.
_DOMESTIC_DIGITS = re.compile("0[25-9]0[0-9]{8}|0[0-9]{9}")
_COMPILED = [(label, re.compile(pattern)) for label, pattern in _PATTERNS]

# Normalisation would run ① into the number after it.
_LIST_NUMBER = re.compile("[①-⑳⓪㉑-㉟㊱-㊿²³¹⁰⁴-⁹]")


def without_list_numbers(text: str) -> str:
    """The text, before normalisation, with a bullet for each ① or ¹."""
    return _LIST_NUMBER.sub("•", text)


def find_contacts(text: str) -> Iterator[Entity]:
    """Matches may overlap; of two on the same stretch, the first is the likelier."""
    for label, pattern in _COMPILED:
        for match in pattern.finditer(text):
            domestic = match.groupdict().get("domestic")
            if not domestic or _DOMESTIC_DIGITS.fullmatch(re.sub("[^0-9]", "", domestic)):
                yield Entity(*match.span("found"), label)
