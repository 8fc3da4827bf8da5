"""Reads and writes annotated corpora, in the format that the extension names."""

import gzip
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, NamedTuple

from spacy_irex_ner.corpora import archives, conll, docbin, inline, knp, span_json
from spacy_irex_ner.corpora.spans import noting_similar_labels
from spacy_irex_ner.entities import AnnotatedText
from spacy_irex_ner.errors import InputError, IrexError
from spacy_irex_ner.files import extension, read_lines


class _TextFormat(NamedTuple):
    read: Callable[[Iterable[str], str], Iterator[AnnotatedText]]
    write: Callable[[Iterable[AnnotatedText]], Iterator[str]] | None


_DOCBIN = ".spacy"
_TEXT_FORMATS = {
    ".knp": _TextFormat(knp.read, None),
    ".json": _TextFormat(span_json.read, span_json.write_array),
    **dict.fromkeys([".jsonl", ".ndjson"], _TextFormat(span_json.read, span_json.write_lines)),
    **dict.fromkeys([".irex", ".sgml", ".sgm", ".xml"], _TextFormat(inline.read, inline.write)),
    **dict.fromkeys(
        [".conll", ".iob", ".iob2", ".bio", ".tsv"], _TextFormat(conll.read, conll.write)
    ),
}
_EXTENSIONS = ".jsonl, .json, .irex, .conll or .spacy"


def read_corpus(
    path: str | Path, *, split: str | None = None, encoding: str | None = None
) -> Iterator[AnnotatedText]:
    """The texts of a corpus file, a folder of them, or an archive of KNP files.

    `split` chooses among the splits of a corpus that lists some, and must then be given.
    """
    path = Path(path)
    if not path.exists():
        raise InputError("no such file or folder", path)
    if archives.holds_knp(path):
        return archives.read(path, split, encoding)
    if path.is_dir():
        return _read_folder(path, encoding)
    if extension(path) == _DOCBIN:
        return docbin.read(path)
    text_format = _TEXT_FORMATS.get(extension(path)) or _recognize(path, encoding)
    return text_format.read(read_lines(path, encoding), str(path))


def read_corpora(
    paths: Iterable[str | Path], *, split: str | None = None, encoding: str | None = None
) -> Iterator[AnnotatedText]:
    """Several corpora as one. `split` must apply to at least one of them."""
    paths = list(paths)
    readers = [read_corpus(path, split=split, encoding=encoding) for path in paths]
    if split not in (None, archives.WHOLE_CORPUS) and not any(
        map(archives.holds_knp, map(Path, paths))
    ):
        raise IrexError(
            f"--split {split} chooses nothing: only KNP archives and folders have splits"
        )
    return noting_similar_labels(chain.from_iterable(readers))


def write_corpus(path: str | Path, texts: Iterable[AnnotatedText]) -> None:
    """Write a file whole or not at all: in UTF-8, and compressed if its name ends in .gz."""
    if extension(path) == _DOCBIN:
        with output_file(path) as file:
            docbin.write(file, texts)
        return
    text_format = _TEXT_FORMATS.get(extension(path))
    if text_format is None or text_format.write is None:
        raise IrexError(f"can't write {path}: its name must end in {_EXTENSIONS}")
    with output_file(path) as file:
        for part in text_format.write(texts):
            file.write(part.encode(errors="backslashreplace"))


@contextmanager
def output_file(path: str | Path) -> Iterator[IO[bytes] | gzip.GzipFile]:
    from spacy_irex_ner.storage import atomic_file  # Reading alone needs no NumPy.

    if Path(path).is_dir():
        raise IrexError(f"can't write {path}: it is a folder")
    # Replacing a device or a named pipe would destroy it, and replacing a link would break it.
    is_special = Path(path).exists() and not Path(path).is_file()
    with open(path, "wb") if is_special else atomic_file(Path(path).resolve()) as file:
        if Path(path).suffix.lower() == ".gz":
            with gzip.GzipFile("", "wb", fileobj=file, mtime=0) as compressed:
                yield compressed
        else:
            yield file


def _read_folder(folder: Path, encoding: str | None) -> Iterator[AnnotatedText]:
    known = {*_TEXT_FORMATS, _DOCBIN}
    paths = [path for path in archives.visible_files(folder) if extension(path) in known]
    if not paths:
        raise InputError(f"the folder holds no .knp, {_EXTENSIONS} file", folder)
    for path in paths:
        yield from read_corpus(path, encoding=encoding)


def _recognize(path: Path, encoding: str | None) -> _TextFormat:
    """The format of a file such as train.txt, by how it starts."""
    start = []
    for line in read_lines(path, encoding):
        if line.strip():
            start.append(line)
        if len(start) == 100:
            break
    for name, module in ((".knp", knp), (".json", span_json), (".conll", conll), (".irex", inline)):
        if not start or module.recognizes(start):
            return _TEXT_FORMATS[name]
    raise InputError(f"found no annotation; a corpus is a .knp, {_EXTENSIONS} file", path)
