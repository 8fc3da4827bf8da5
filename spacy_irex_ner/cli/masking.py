"""The job of `mask`, whose output has the format of its input."""

from dataclasses import dataclass, field
from typing import Any

from spacy_irex_ner.cli.inputs import Layout, PlainText, Record, Table
from spacy_irex_ner.cli.streaming import Job
from spacy_irex_ner.masking import Masker, Pseudonyms


@dataclass
class Masking(Job):
    """Pseudonyms are numbered through a file of plain text, but afresh in each row or record."""

    masker: Masker
    joins_files: bool
    _of_file: Pseudonyms = field(default_factory=Pseudonyms)

    def start(self, layout: Layout) -> str:
        self._of_file = Pseudonyms()
        if isinstance(layout, Table):
            header = layout.delimiter.join(layout.header.spelled) + layout.header.end
            return self._ended(layout.title + header)
        return ""

    def convert(self, layout: Layout, item: Any, record: Record) -> str:
        pseudonyms = self._of_file if isinstance(layout, PlainText) else Pseudonyms()
        masked = [self.masker.mask(text, pseudonyms) for text in record.texts]
        return self._ended(layout.rewrite(item, record, masked))

    def _ended(self, line: str) -> str:
        """A file's last line must not run into the next file's first."""
        return f"{line}\n" if self.joins_files and not line.endswith(("\n", "\r")) else line
