"""Scores as aligned plain text, the same on a terminal and in a file."""

from collections.abc import Mapping, Sequence
from typing import Any

from rich.cells import cell_len

from spacy_irex_ner.rendering.terminal import printable

_SHARES = {"precision": "P", "recall": "R", "f": "F"}
_COUNTS = ("gold", "predicted", "correct")


def format_results(results: Sequence[Mapping[str, Any]]) -> str:
    """`results` are what `evaluate --json` writes."""
    blocks = []
    for result in results:
        table = _table("label", [*result["by_label"].items(), ("all", result["total"])])
        blocks.append(f"{printable(result['model'])}\n{table}")
        if "by_length" in result:
            blocks.append(_table("morphemes", list(result["by_length"].items())))
        if "folds" in result:
            blocks.append(_table("fold", list(enumerate(result["folds"], 1))))
    for result in results[1:]:
        f, low, high = (100 * result["difference"][key] for key in ("f", "low", "high"))
        names = printable(f"{result['model']} against {results[0]['model']}")
        blocks.append(f"{names}: F {f:+.1f} (95% interval {low:+.1f} to {high:+.1f})\n")
    return "\n".join(blocks)


def _table(heading: str, groups: Sequence[tuple[Any, Mapping[str, float]]]) -> str:
    rows = [[heading, *_SHARES.values(), *_COUNTS]]
    for name, counts in groups:
        shares = [f"{100 * counts[key]:.1f}" for key in _SHARES]
        rows.append([printable(str(name)), *shares, *(str(counts[key]) for key in _COUNTS)])
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for name, *figures in rows:
        aligned = [
            figure.rjust(width + 2) for figure, width in zip(figures, widths[1:], strict=True)
        ]
        lines.append(name + " " * (widths[0] - cell_len(name)) + "".join(aligned) + "\n")
    return "".join(lines)
