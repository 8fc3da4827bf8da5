"""CoNLL columns: a token a line, tagged in IOB1, IOB2, IOE1, IOE2, Start/End or BILOU."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from spacy_irex_ner.corpora.spans import Span, annotate, join_lines, spans_of
from spacy_irex_ner.corpora.tokens import cut_tokens
from spacy_irex_ner.entities import AnnotatedText
from spacy_irex_ner.errors import InputError, IrexError

_TAG = re.compile(r"O|([BIMESLU])[-_](.+)")
_OPENING, _CLOSING = "BSU", "ELSU"
_COMMENT = re.compile(r"#\s?(\w+(?: \w+)?)\s?=\s?(.*)")
_JAPANESE = re.compile("[\u3000-\u30ff\u3400-\u9fff\uf900-\ufaff\uff00-\uffef]")
_TOKEN = re.compile(r"[0-9A-Za-zÀ-ÖØ-öø-ɏ]+|\S[\u0300-\u036f\u3099\u309a\ufe00-\ufe0f]*")
_UNWRITABLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff\ufeff]")


@dataclass
class _Sentence:
    document: int = 0
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    comments: dict[str, str] = field(default_factory=dict)


def recognizes(lines: Sequence[str]) -> bool:
    return sum(map(_is_row, lines)) > len(lines) / 2


def read(lines: Iterable[str], source: str) -> Iterator[AnnotatedText]:
    sentences = [sentence for sentence in _sentences(lines) if sentence.rows]
    if not sentences:
        return
    token_column, tag_column = _columns(sentences, source)
    by_character = all(len(row[token_column]) <= 1 for s in sentences for row in s.rows)

    def parse(sentence: _Sentence) -> AnnotatedText:
        tokens = [row[token_column] or " " for row in sentence.rows]
        text = _stated_text(sentence, source) or _join(tokens, by_character)
        offsets = _align(tokens, text, sentence, source)
        spans = _spans([row[tag_column] for row in sentence.rows], offsets, sentence, source)
        meta = {"id": name} if (name := sentence.comments.get("sent_id")) else {}
        return annotate(text, spans, source, sentence.lines[0], meta=meta)

    # Exports put one -DOCSTART- above sentences that have nothing to do with each other.
    if sentences[0].document == sentences[-1].document:
        yield from map(parse, sentences)
        return
    for _, group in groupby(sentences, key=lambda sentence: sentence.document):
        members = list(group)
        yield join_lines(map(parse, members), id=members[0].comments.get("newdoc id"))


def write(texts: Iterable[AnnotatedText]) -> Iterator[str]:
    return (format_text(text) for text in texts)


def format_text(annotated: AnnotatedText) -> str:
    """IOB2 rows and a blank line. A comment gives the text where the tokens alone would not."""
    text = annotated.text
    offsets = list(cut_tokens(annotated, _TOKEN))
    tokens = [_writable(text[start:end]) for start, end in offsets]
    tags: dict[int, str] = {}
    for span in spans_of(annotated):
        starts = [match.start() for match in _TOKEN.finditer(text, span.start, span.end)]
        if not starts or not span.label.isprintable():
            raise IrexError(f"columns can't hold the span {span[:3]} of {text[:30]!r}")
        tags |= dict.fromkeys(starts, f"I-{span.label}") | {starts[0]: f"B-{span.label}"}
    rows = [f"{t}\t{tags.get(start, 'O')}\n" for t, (start, _) in zip(tokens, offsets, strict=True)]
    if _join(tokens, False) == text == _join(tokens, all(len(token) == 1 for token in tokens)):
        comment = ""
    elif text == text.strip() and text.replace("\u3000", " ").isprintable():
        comment = f"# text = {text}\n"
    else:
        comment = f"# text_json = {json.dumps(text)}\n"
    return f"{comment}{''.join(rows)}\n"


def _writable(text: str) -> str:
    return _UNWRITABLE.sub("\ufffd", text)


def _fields(line: str) -> list[str]:
    line = line.rstrip(" \t")
    if "\t" in line:
        return [value.strip(" ") for value in line.split("\t")]
    fields = re.split(" +", line)
    # An indent is not a column, but in "  O" the token is a space.
    return fields[1:] if len(fields) > 2 and not fields[0] else fields


def _is_row(line: str) -> bool:
    return any(map(_TAG.fullmatch, _fields(line)[1:]))


def _sentences(lines: Iterable[str]) -> Iterator[_Sentence]:
    sentence = _Sentence()
    for number, line in enumerate(lines, 1):
        starts_document = line.startswith(("-DOCSTART-", "# newdoc"))
        if starts_document or not line.strip() or line == "EOS":
            if sentence.rows or "text_json" in sentence.comments:
                yield sentence
                sentence = _Sentence(sentence.document)
            sentence.document += starts_document
        if "\t" not in line and (comment := _COMMENT.fullmatch(line)):
            sentence.comments[comment[1]] = comment[2]
        elif starts_document or line == "EOS" or (line.startswith("#") and not _is_row(line)):
            continue
        elif line.strip():
            sentence.rows.append(_fields(line))
            sentence.lines.append(number)
    yield sentence


def _columns(sentences: Sequence[_Sentence], source: str) -> tuple[int, int]:
    """Where the token and its tag stand. CoNLL-2003 has chunk tags before the entity tags."""
    rows = [row for sentence in sentences for row in sentence.rows]
    width = sorted(map(len, rows))[len(rows) // 2]
    for sentence in sentences:
        for row, line in zip(sentence.rows, sentence.lines, strict=True):
            if len(row) != max(width, 2):
                cause = f"expected {max(width, 2)} columns, not {len(row)}: {' '.join(row)[:40]!r}"
                raise InputError(cause, source, line)
    is_numbered = width > 2 and all(row[0].isdecimal() for row in rows)
    for column in range(2, width) if is_numbered else range(width - 1, 0, -1):
        if 2 * sum(bool(_TAG.fullmatch(row[column])) for row in rows) >= len(rows):
            return int(is_numbered), column
    raise InputError("no column holds tags such as B-PERSON and O", source, sentences[0].lines[0])


def _join(tokens: Sequence[str], by_character: bool) -> str:
    """Spaces part English tokens. In Japanese they part only two words in Latin letters."""
    if by_character or any(token.isspace() for token in tokens):
        return "".join(tokens)
    # An English sentence may quote a name in kanji.
    if 3 * sum(bool(_JAPANESE.search(token)) for token in tokens) < len(tokens):
        return " ".join(tokens)
    parts = list(tokens[:1])
    for before, token in pairwise(tokens):
        pair = before + token
        are_words = len(pair) > 2 and pair.isascii() and pair.isalnum() and not pair.isdigit()
        parts.append(f" {token}" if are_words else token)
    return "".join(parts)


def _stated_text(sentence: _Sentence, source: str) -> str | None:
    if "text_json" not in sentence.comments:
        return sentence.comments.get("text", "").strip(" \t")
    try:
        return str(json.loads(sentence.comments["text_json"]))
    except ValueError:
        raise InputError("text_json is not JSON", source, sentence.lines[0] - 1) from None


def _align(
    tokens: Sequence[str], text: str, sentence: _Sentence, source: str
) -> list[tuple[int, int]]:
    text = _writable(text)
    offsets, end = [], 0
    for token, line in zip(map(_writable, tokens), sentence.lines, strict=True):
        start = text.find(token, end)
        if start < 0 or text[end:start].strip():
            raise InputError(f"the token {token!r} disagrees with the text above it", source, line)
        end = start + len(token)
        offsets.append((start, end))
    if rest := text[end:].strip():
        raise InputError(f"the tokens end before {rest[:30]!r} of their text", source, line)
    return offsets


def _spans(
    tags: Sequence[str], offsets: Sequence[tuple[int, int]], sentence: _Sentence, source: str
) -> list[Span]:
    """One rule reads every scheme: a chunk goes on unless a tag or a new label says otherwise."""
    spans: list[Span] = []
    open_label = None
    for tag, (start, end), line in zip(tags, offsets, sentence.lines, strict=True):
        if not (match := _TAG.fullmatch(tag)):
            raise InputError(f"{tag!r} is not a tag such as B-PERSON or O", source, line)
        prefix, label = match.groups()
        if label:
            goes_on = label == open_label and prefix not in _OPENING
            spans.append(Span(spans.pop().start if goes_on else start, end, label))
        open_label = label if label and prefix not in _CLOSING else None
    return spans
