"""Streams a user's text file, whatever its encoding, line ends and compression."""

import codecs
import gzip
import io
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, Any

from spacy_irex_ner import charsets
from spacy_irex_ner.errors import InputError

STANDARD_STREAM = "-"

_CHUNK = 1 << 16
_GZIP_MAGIC = b"\x1f\x8b"
_NOT_TEXT = {
    b"PK\x03\x04": "a zip, Excel or Word file",
    b"%PDF-": "a PDF",
    b"\xd0\xcf\x11\xe0": "an Excel or Word file",
}
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)")
_ADVICE = "name its encoding with --encoding"


class _Undecodable(Exception):
    """Raised below the level that counts lines."""


def source_name(path: str | Path) -> str:
    return "standard input" if str(path) == STANDARD_STREAM else str(path)


def extension(path: str | Path) -> str:
    """The lower-case extension that tells a file's format: `.jsonl` for `a.JSONL.gz`."""
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


def read_lines(
    path: str | Path,
    encoding: str | None = None,
    *,
    keep_ends: bool = False,
    longest: int | None = None,
) -> Iterator[str]:
    """The lines of a file, or of standard input for "-", each as soon as it is complete.

    A line of more than `longest` characters is refused before the rest of it is read.
    """
    source = source_name(path)
    with reporting_read_errors(source), ExitStack() as stack:
        is_file = str(path) != STANDARD_STREAM
        if not is_file and sys.stdin is None:
            raise InputError("it is closed", source)
        stream = stack.enter_context(open(path, "rb")) if is_file else sys.stdin.buffer
        yield from decode_lines(stream, source, encoding, keep_ends=keep_ends, longest=longest)


def decode_lines(
    stream: IO[bytes],
    source: str,
    encoding: str | None = None,
    *,
    keep_ends: bool = False,
    longest: int | None = None,
) -> Iterator[str]:
    """As `read_lines`, for a stream that is open already."""
    number = 1
    try:
        for line in _split(_decode(_chunks(stream), encoding), longest):
            content = line.rstrip("\r\n")
            if longest is not None and len(content) > longest:
                raise InputError(f"longer than the limit of {longest:,} characters", source, number)
            yield line if keep_ends else content
            number += 1
    except _Undecodable as error:
        raise InputError(str(error), source, number) from None


@contextmanager
def reporting_read_errors(source: object) -> Iterator[None]:
    try:
        yield
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the compressed data is damaged: {error}", source) from None
    except OSError as error:
        raise InputError(error.strerror or str(error), source) from None


class _Rejoined(io.RawIOBase):
    """A stream with the bytes that were already taken from it put back."""

    def __init__(self, taken: bytes, rest: IO[bytes]) -> None:
        self._taken, self._rest = io.BytesIO(taken), rest

    def read(self, size: int = -1) -> bytes:
        return self._taken.read(size) or self._rest.read(size)


def _chunks(stream: Any) -> Iterator[bytes]:
    """What is there to read, without waiting to fill a buffer. The first chunk holds any mark."""
    start = b""
    while len(start) < 4 and b"\n" not in start:
        if not (more := stream.read1(_CHUNK)):
            yield start
            return
        start += more
    if start.startswith(_GZIP_MAGIC):
        yield from _chunks(gzip.GzipFile(fileobj=_Rejoined(start, stream)))
    else:
        yield start
        yield from iter(lambda: stream.read1(_CHUNK), b"")


def _decode(chunks: Iterator[bytes], encoding: str | None) -> Iterator[str]:
    start = next(chunks)
    for magic, kind in _NOT_TEXT.items():
        if start.startswith(magic):
            raise _Undecodable(f"this is {kind}, not text")
    encoding = charsets.marked_encoding(start) or _checked(encoding)
    chunks = chain([start], chunks)
    if encoding:
        texts = _decode_as(encoding, chunks)
        yield next(texts).removeprefix("\ufeff")
        yield from texts
        return
    if charsets.looks_like_utf16(start):
        raise _Undecodable(f"this looks like UTF-16 with no byte order mark: {_ADVICE}")
    for chunk in chunks:
        plain = charsets.plain_ascii_length(chunk)
        yield chunk[:plain].decode("ascii")
        if plain == len(chunk):
            continue
        # The letters just before show whether the first other byte is an accent in a Latin word.
        sample = _sample(chunk[plain:], chunks)
        if not (encoding := charsets.guess_encoding(chunk[:plain][-8:] + sample)):
            raise _Undecodable(f"can't tell whether this is UTF-8, CP932 or EUC-JP: {_ADVICE}")
        yield from _decode_as(encoding, chain([sample], chunks))
        return


def _checked(encoding: str | None) -> str | None:
    if encoding is None:
        return None
    try:
        "a".encode(encoding)
    except LookupError:
        raise InputError(f"there is no encoding {encoding!r}; try utf-8, cp932 or euc-jp") from None
    # What people call Shift_JIS nearly always holds Windows' additions.
    return "cp932" if codecs.lookup(encoding).name == "shift_jis" else encoding


def _sample(sample: bytes, chunks: Iterator[bytes]) -> bytes:
    """Enough to judge by. Whole lines of UTF-8 are enough, since a person may be waiting."""
    while len(sample) < 2 * _CHUNK and not (sample.endswith(b"\n") and charsets.is_utf8(sample)):
        if not (more := next(chunks, b"")):
            break
        sample += more
    return sample


def _decode_as(encoding: str, chunks: Iterator[bytes]) -> Iterator[str]:
    decoder = charsets.make_decoder(encoding)
    for chunk in chain(filter(None, chunks), [b""]):
        state = decoder.getstate()
        try:
            yield decoder.decode(chunk, final=not chunk)
        except UnicodeError:
            # Hand over what precedes the damage, so that the error names the right line.
            decoder.setstate(state)
            yield _decodable_start(decoder, chunk)
            raise _Undecodable(f"this is not valid {encoding}: repair it, or {_ADVICE}") from None


def _decodable_start(decoder: codecs.IncrementalDecoder, chunk: bytes) -> str:
    decoded = []
    for index in range(len(chunk)):
        try:
            decoded.append(decoder.decode(chunk[index : index + 1]))
        except UnicodeError:
            break
    return "".join(decoded)


def _split(texts: Iterator[str], longest: int | None) -> Iterator[str]:
    """Lines with their ends. One that outgrows `longest` is handed over unfinished."""
    unfinished: list[str] = []
    length = 0
    held = ""
    for text in texts:
        # A carriage return at the end may be half of a line end.
        text, held = held + text, "\r" if (held + text).endswith("\r") else ""
        text = text.removesuffix(held)
        end = max(text.rfind("\n"), text.rfind("\r")) + 1
        if end:
            first, *others = _LINE.findall(text, 0, end)
            first = "".join([*unfinished, first])
            unfinished, length = [], 0
            yield first
            yield from others
        unfinished.append(text[end:])
        length += len(text) - end
        if longest is not None and length > longest:
            break
    if length or held:
        yield "".join(unfinished) + held
