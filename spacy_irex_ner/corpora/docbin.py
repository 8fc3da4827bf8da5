"""spaCy's DocBin files, and annotated texts as Docs. spaCy is imported only when they are used."""

import gzip
import json
import re
import zlib
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import IO, TYPE_CHECKING

from spacy_irex_ner.corpora.spans import OPTIONAL, Span, annotate, spans_of
from spacy_irex_ner.corpora.tokens import cut_tokens
from spacy_irex_ner.entities import AnnotatedText
from spacy_irex_ner.errors import InputError, IrexError
from spacy_irex_ner.files import reporting_read_errors

if TYPE_CHECKING:
    from spacy.tokens import Doc
    from spacy.vocab import Vocab

_GOLD_KEY = "irex_gold"
"""In `Doc.user_data`: as JSON, what an annotated text holds that `Doc.ents` can't."""

_TOKEN = re.compile(r"[ぁ-ゖ]+|[ァ-ヺー]+|[一-鿿々]+|[A-Za-zＡ-Ｚａ-ｚÀ-ɏ]+|\d+|.", re.DOTALL)


def annotated_to_doc(vocab: "Vocab", annotated: AnnotatedText) -> "Doc":
    """Tokens are runs of one script, cut at every span's edges. OPTIONAL ones have no NER tag."""
    from spacy.tokens import Doc
    from spacy.tokens import Span as TokenSpan

    spans = spans_of(annotated)
    starts = {span.start for span in spans}
    ends = {span.end for span in spans}
    words: list[str] = []
    spaces: list[bool] = []
    token_at: dict[int, int] = {}
    for start, end in cut_tokens(annotated, _TOKEN):
        token_at[start] = len(words)
        word = annotated.text[start:end]
        if word == " " and spaces and not spaces[-1] and start not in starts and end not in ends:
            spaces[-1] = True
        else:
            words.append(word)
            spaces.append(False)
    token_at[len(annotated.text)] = len(words)
    try:
        doc = Doc(vocab, words=words, spaces=spaces)
    except UnicodeEncodeError:
        raise IrexError(f"a Doc can't hold the lone surrogate in {annotated.text[:30]!r}") from None
    placed = [TokenSpan(doc, token_at[s.start], token_at[s.end], s.label) for s in spans]
    doc.set_ents(
        [span for span in placed if span.label_ != OPTIONAL],
        missing=[span for span in placed if span.label_ == OPTIONAL],
    )
    doc.user_data[_GOLD_KEY] = json.dumps(
        {
            "optional": annotated.optional,
            "unmarked": annotated.unmarked,
            "weight": annotated.weight,
            "meta": dict(annotated.meta),
        },
        default=str,
    )
    return doc


def doc_to_annotated(doc: "Doc") -> AnnotatedText:
    """The gold standard in `doc.ents`. Tokens whose NER tag is missing become OPTIONAL."""
    spans = [Span(entity.start_char, entity.end_char, entity.label_) for entity in doc.ents]
    if _GOLD_KEY in doc.user_data:
        fields = json.loads(doc.user_data[_GOLD_KEY])
        spans += [Span(a, b, OPTIONAL, tuple(labels)) for a, b, labels in fields.pop("optional")]
        return annotate(doc.text, spans, None, None, **fields)
    if doc.has_annotation("ENT_IOB"):
        for is_tagged, group in groupby(doc, key=lambda token: token.ent_iob != 0):
            if not is_tagged:
                tokens = list(group)
                spans.append(Span(tokens[0].idx, tokens[-1].idx + len(tokens[-1]), OPTIONAL))
    return annotate(doc.text, spans, None, None)


def read(path: Path) -> Iterator[AnnotatedText]:
    from spacy.tokens import DocBin
    from spacy.vocab import Vocab

    with reporting_read_errors(path):
        content = path.read_bytes()
        content = gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
    try:
        yield from map(doc_to_annotated, DocBin().from_bytes(content).get_docs(Vocab()))
    except IrexError as error:
        raise InputError(str(error), path) from None
    except (ValueError, KeyError, TypeError, IndexError, zlib.error):
        raise InputError("damaged, or not a spaCy DocBin file", path) from None


def write(file: IO[bytes] | gzip.GzipFile, texts: Iterable[AnnotatedText]) -> None:
    from spacy.tokens import DocBin
    from spacy.vocab import Vocab

    vocab = Vocab()
    docs = (annotated_to_doc(vocab, text) for text in texts)
    file.write(DocBin(["ORTH", "ENT_IOB", "ENT_TYPE"], True, docs).to_bytes())
