from pathlib import Path
from typing import Annotated

from typer import Argument

from spacy_irex_ner.cli import options


def convert(
    corpora: options.Corpora,
    output: Annotated[
        Path, Argument(metavar="OUTPUT", help="A .jsonl, .json, .irex, .conll or .spacy file.")
    ],
    split: options.Split = None,
    encoding: options.Encoding = None,
) -> None:
    """Convert corpora into one file, going by the extensions."""
    from collections import Counter

    from spacy_irex_ner.cli.messages import say
    from spacy_irex_ner.corpora import read_corpora, write_corpus
    from spacy_irex_ner.entities import AnnotatedText

    counts: Counter[str] = Counter()

    def counted(text: AnnotatedText) -> AnnotatedText:
        counts.update(texts=1, entities=len(text.entities), optional=len(text.optional))
        return text

    write_corpus(output, map(counted, read_corpora(corpora, split=split, encoding=encoding)))
    say(
        f"wrote {counts['texts']:,} texts with {counts['entities']:,} entities"
        f" and {counts['optional']:,} OPTIONAL stretches to {output}"
    )
