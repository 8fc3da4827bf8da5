"""Sassano and Utsuro, Table 4. Like it, this leaves out entities that end inside a morpheme."""

from comparison.claims import Claim
from comparison.measures import at_least
from comparison.runs import Run

AUTHORS = "Sassano and Utsuro"
FORM = Run(
    "irex_decision_list",
    {
        "analyzer": "mecab",
        "word_classes": False,
        "cut_words": False,
        "min_frequency": 1,
        "outside_weight": 1,
    },
)

IO, SE = "inside-outside", "start-end"
LENGTHS = {length: at_least(length) for length in (1, 2, 3, 4)}
TABLE = {
    ("3-gram", IO): {1: 72.9, 2: 69.4, 3: 42.5, 4: 29.2},
    ("3-gram", SE): {1: 72.7, 2: 68.1, 3: 37.8, 4: 29.6},
    ("variable", IO): {1: 74.3, 2: 70.9, 3: 49.9, 4: 41.0},
    ("variable", SE): {1: 72.1, 2: 67.2, 3: 48.6, 4: 43.6},
}
"""F on entities of at least so many morphemes."""


def run(context: str, encoding: str) -> Run:
    return FORM.but(context=context, encoding=encoding)


def _claim(text: str, first: tuple[str, str], second: tuple[str, str], length: int = 1) -> Claim:
    paper = (TABLE[first][length], TABLE[second][length])
    return Claim(text, run(*first), run(*second), paper, LENGTHS[length])


_BEST = ("variable", IO)
_LONG = "On three morphemes or more, variable length beats 3-gram"
CLAIMS = [
    _claim("Variable length beats 3-gram (Inside/Outside)", _BEST, ("3-gram", IO)),
    _claim(
        "Variable length with Inside/Outside beats 3-gram with Start/End", _BEST, ("3-gram", SE)
    ),
    _claim("Inside/Outside beats Start/End (variable length)", _BEST, ("variable", SE)),
    _claim("Inside/Outside beats Start/End (3-gram)", ("3-gram", IO), ("3-gram", SE)),
    _claim(f"{_LONG} (Inside/Outside)", _BEST, ("3-gram", IO), 3),
    _claim(f"{_LONG} (Start/End)", ("variable", SE), ("3-gram", SE), 3),
]
