"""The job of `mask`, whose output has the format of its input."""

import re
from dataclasses import dataclass, field
from typing import Any

from spacy_irex_ner.cli.inputs import Layout, PlainText, Record, Table
from spacy_irex_ner.cli.messages import say
from spacy_irex_ner.cli.streaming import Job
from spacy_irex_ner.masking import Masker, Pseudonyms

_ENCODED = {
    re.compile(r"\\u[3-9][0-9a-fA-F]{3}"): r"\u escapes; for JSON Lines, give --input-format jsonl",
    re.compile(
        r"=\?[\w-]{3,20}\?[BQ]\?|Content-Transfer-Encoding: *(?:base64|quoted-printable)", re.I
    ): "the encoded parts of a mail; decode it first",
    re.compile("%E[3-9](?:%[89AB][0-9A-F]){2}", re.I): "percent-encoded text; decode it first",
}


@dataclass
class Masking(Job):
    """Pseudonyms are numbered through a file of plain text, but afresh in each row or record."""

    masker: Masker
    joins_files: bool
    _of_file: Pseudonyms = field(default_factory=Pseudonyms)
    _warned: set[str] = field(default_factory=set)

    def start(self, layout: Layout) -> str:
        self._of_file = Pseudonyms()
        if isinstance(layout, Table):
            header = layout.delimiter.join(layout.header.spelled) + layout.header.end
            return self._ended(layout.title + header)
        return ""

    def convert(self, layout: Layout, item: Any, record: Record) -> str:
        pseudonyms = self._of_file if isinstance(layout, PlainText) else Pseudonyms()
        masked = self.masker.mask_together(record.texts, pseudonyms)
        self._warn_of_encoded_text(record)
        return self._ended(layout.rewrite(item, record, masked))

    def blank(self, layout: Layout, item: Any) -> str:
        return "".join(item.spelled) + item.end if isinstance(layout, Table) else ""

    def _warn_of_encoded_text(self, record: Record) -> None:
        for pattern, advice in _ENCODED.items():
            if advice not in self._warned and any(map(pattern.search, record.texts)):
                self._warned.add(advice)
                say(f"warning: names are not masked in {advice}")

    def _ended(self, line: str) -> str:
        """A file's last line must not run into the next file's first."""
        return f"{line}\n" if self.joins_files and not line.endswith(("\n", "\r")) else line
