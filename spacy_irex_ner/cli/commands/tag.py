from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Option

from spacy_irex_ner.cli import options


class Format(StrEnum):
    JSONL = "jsonl"
    TEXT = "text"
    IREX = "irex"
    CONLL = "conll"
    CSV = "csv"
    TSV = "tsv"
    ENTITIES = "entities"
    HTML = "html"


def tag(
    files: options.Files = None,
    model: options.Model = options.DEFAULT_MODEL,
    output_format: Annotated[
        Format | None,
        Option(
            "--format",
            "-f",
            metavar="FORMAT",
            help=f"{', '.join(Format)}. By default the extension of --output, text on a terminal,"
            " or else jsonl.",
        ),
    ] = None,
    output: options.Output = None,
    column: options.Column = None,
    input_format: options.InputFormatChoice = None,
    encoding: options.Encoding = None,
    dictionary: options.Dictionary = None,
    min_score: options.MinScore = None,
    recall: options.Recall = None,
    assignments: options.Assignments = None,
    reference_date: Annotated[
        datetime | None,
        Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The day that 昨日 counts from."),
    ] = None,
    jobs: options.Jobs = 1,
) -> None:
    """Find the entities in each line or row."""
    from spacy_irex_ner.cli import formats
    from spacy_irex_ner.cli.inputs import Inputs
    from spacy_irex_ner.cli.models import ready_recognizer
    from spacy_irex_ner.cli.output import is_colored
    from spacy_irex_ner.cli.streaming import run_job

    inputs = Inputs(files, input_format, [column] if column else [], encoding)
    settings = options.factory_settings(assignments, min_score, dictionary, recall)
    output_format = output_format or _default_format(output)
    job = {
        Format.JSONL: formats.AsJsonLines,
        Format.TEXT: formats.AsText,
        Format.IREX: formats.AsInlineTags,
        Format.CONLL: formats.AsColumns,
        Format.CSV: formats.AsTable,
        Format.TSV: formats.AsTable,
        Format.ENTITIES: formats.AsEntityTable,
        Format.HTML: formats.AsPage,
    }[output_format](
        ready_recognizer(model, settings),
        reference_date=reference_date.date() if reference_date else None,
        is_colored=is_colored(output),
        delimiter="\t" if output_format == Format.TSV else ",",
    )
    run_job(job, inputs, output, jobs)


def _default_format(output: Path | None) -> Format:
    from spacy_irex_ner.cli.output import is_terminal
    from spacy_irex_ner.errors import IrexError
    from spacy_irex_ner.files import extension

    suffix = extension(output or "").lstrip(".")
    if suffix in ("spacy", "knp", "xlsx"):
        raise IrexError(f"tag doesn't write .{suffix} files; its formats are {', '.join(Format)}")
    if suffix in list(Format):
        return Format(suffix)
    return Format.TEXT if is_terminal(output) else Format.JSONL
