from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from spacy_irex_ner.cli import options


def train(
    factory: Annotated[str, Argument(metavar="FACTORY", help="The method, such as irex_ner.")],
    corpora: options.Corpora,
    output: Annotated[
        Path, Option("--output", "-o", metavar="DIR", help="The folder of the new pipeline.")
    ],
    start_from: Annotated[
        str | None, Option("--from", metavar="MODEL", help="Train this model further.")
    ] = None,
    assignments: options.Assignments = None,
    dictionary: options.Dictionary = None,
    language: Annotated[str, Option(metavar="CODE", help="The pipeline's language.")] = "ja",
    split: options.Split = None,
    encoding: options.Encoding = None,
) -> None:
    """Train a method on annotated text, and save a spaCy pipeline."""
    from spacy_irex_ner.cli.messages import progress_bars, say
    from spacy_irex_ner.corpora import read_corpora
    from spacy_irex_ner.methods import find_method
    from spacy_irex_ner.pipeline.training import train_pipeline

    find_method(factory)
    settings = options.factory_settings(assignments, dictionary=dictionary)
    texts = list(read_corpora(corpora, split=split, encoding=encoding))
    with progress_bars(logged=True) as progress:
        train_pipeline(
            factory,
            texts,
            output,
            settings=settings,
            language=language,
            start_from=start_from,
            progress=progress,
        )
    entities = sum(len(text.entities) for text in texts)
    say(f"trained on {entities:,} entities in {len(texts):,} texts, and saved to {output}")
