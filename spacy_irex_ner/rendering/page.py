"""What the pages share: the frame, the labels' colours, and entities drawn by displaCy."""

from collections.abc import Iterable, Sequence
from html import escape
from importlib import resources

from spacy.displacy import EntityRenderer

from spacy_irex_ner.entities import IREX_LABELS, Explanation
from spacy_irex_ner.rendering.terminal import printable

PAGE_END = "</main>\n</body>\n</html>\n"

_IREX_COLORS = (
    "#d5c2fb",
    "#a5dcf7",
    "#ffc9a1",
    "#e9e39b",
    "#b5e3d8",
    "#d9dce1",
    "#bfe8a8",
    "#fbc0d9",
)
_GOLDEN_ANGLE = 137.5
_MOST_REASONS = 8
_ENTITY = (
    '<mark class="entity" style="background:{color}"{focus}>{text}'
    '<span class="label">{label}</span>{tip}</mark>'
)


def page_start(title: str, summary: str = "") -> str:
    """`summary` is markup. The policy forbids scripts and every request."""
    style = resources.files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    return (
        '<!DOCTYPE html>\n<html lang="ja">\n<head>\n<meta charset="utf-8">\n'
        '<meta http-equiv="Content-Security-Policy"'
        " content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{as_markup(title)}</title>\n<style>\n{style}</style>\n</head>\n<body>\n"
        f"<header><h1>{as_markup(title)}</h1>{summary}</header>\n<main>\n"
    )


def as_markup(text: str) -> str:
    return escape(printable(text))


class Painter:
    """Draws entities, each label in a colour of its own."""

    def __init__(self, labels: Iterable[str]) -> None:
        present = set(labels)
        others = sorted(present - set(IREX_LABELS))
        self.labels = [label for label in IREX_LABELS if label in present] + others
        self._colors = dict(zip(IREX_LABELS, _IREX_COLORS, strict=True)) | {
            label: f"hsl({(index * _GOLDEN_ANGLE + 5) % 360:.0f} 85% {78 + index % 3 * 4}%)"
            for index, label in enumerate(others)
        }
        self._renderer = EntityRenderer({"template": _ENTITY})

    def chip(self, label: str) -> str:
        return (
            f'<span class="chip" style="background:{self._color(label)}">{as_markup(label)}</span>'
        )

    def draw(self, text: str, found: Sequence[Explanation], with_tips: bool = True) -> str:
        # displaCy escapes the text, but neither labels nor parameters.
        spans = [
            {
                "start": each.entity.start,
                "end": each.entity.end,
                "label": as_markup(each.entity.label),
                "params": {
                    "color": self._color(each.entity.label),
                    "focus": ' tabindex="0"' if with_tips else "",
                    "tip": _tip(each) if with_tips else "",
                },
            }
            for each in found
        ]
        markup = self._renderer.render_ents(text, spans, None).strip()
        return printable(markup.replace("\r", "").replace("\n", "<br>"))

    def _color(self, label: str) -> str:
        return self._colors.get(label, "#ddd")


def _tip(explanation: Explanation) -> str:
    entity, reasons = explanation
    heading = f"<b>{as_markup(entity.label)}, score {entity.score:.2f}</b>"
    lines = "".join(f"<span>{as_markup(reason)}</span>" for reason in reasons[:_MOST_REASONS])
    return f'<span class="tip" role="tooltip">{heading}{lines}</span>'
