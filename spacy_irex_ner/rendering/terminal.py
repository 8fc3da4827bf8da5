"""Coloured text in which nothing that a user wrote can command the terminal."""

import re
import zlib
from collections.abc import Sequence

from spacy_irex_ner.entities import IREX_LABELS, Entity

# Control characters other than the tab, marks that reorder text, and lone surrogates.
_UNPRINTABLE = re.compile("[\x00-\x08\n-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_BACKGROUNDS = (183, 117, 216, 186, 152, 253, 151, 218)  # Of the 256 colours, as on the page.
_OTHER_BACKGROUNDS = (223, 147, 194, 224, 189, 229, 181, 116)


def printable(text: str) -> str:
    r"""One line, in which an escape character reads `\x1b`."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def printable_lines(text: str) -> str:
    return "\n".join(map(printable, re.split(r"\r?\n", text)))


def highlight(text: str, entities: Sequence[Entity], colored: bool) -> str:
    parts, position = [], 0
    for start, end, label, _ in entities:
        name, tag = printable(text[start:end]), printable(label)
        parts.append(printable(text[position:start]))
        if colored:
            parts.append(f"\x1b[38;5;16;48;5;{_background(label)}m {name} \x1b[1m{tag} \x1b[0m")
        else:
            parts.append(f"[{name} {tag}]")
        position = end
    return "".join(parts) + printable(text[position:])


def _background(label: str) -> int:
    if label in IREX_LABELS:
        return _BACKGROUNDS[IREX_LABELS.index(label)]
    return _OTHER_BACKGROUNDS[zlib.crc32(printable(label).encode()) % len(_OTHER_BACKGROUNDS)]
