"""Asahara and Matsumoto, Tables 4 to 8. A † marks figures of the paper's pairwise SVMs."""

from comparison.claims import Claim
from comparison.measures import INSIDE_WORDS
from comparison.papers import isozaki
from comparison.runs import Run

AUTHORS = "Asahara and Matsumoto"
SHARE = 1 / 2
CUBIC_SHARE = 1 / 8
FORM = Run(
    "irex_char_svm", {"thesaurus": False, "outside_penalty": 0, "prefilter": False, "c": 2}, SHARE
)
"""The paper gives no C. With no penalty on O and half of the data, the default one underfits."""

DEFAULT_C = FORM.but(c=1)
_SMALL = DEFAULT_C.on(CUBIC_SHARE)
_BEST = {n: FORM.but(n_best=n) for n in (1, 2, 3, 4)}
_INSIDE = "Recall inside words:"

CLAIMS = [
    Claim("Backward beats forward", FORM, FORM.but(direction="forward"), (86.11, 82.12)),
    Claim("Degree 2 beats degree 1", FORM, FORM.but(degree=1), (86.11, 84.23)),
    Claim("Degree 2 beats degree 3", _SMALL, _SMALL.but(degree=3), (86.11, 85.65)),
    Claim("Two analyses beat one †", _BEST[2], _BEST[1], (86.30, 86.25)),
    Claim("Two analyses match three †", _BEST[2], _BEST[3], (86.30, 86.19), matches=True),
    Claim("Two analyses match four †", _BEST[2], _BEST[4], (86.30, 86.08), matches=True),
    Claim("Two characters each side beat one", FORM, FORM.but(context=1), (86.11, 83.71)),
    Claim(
        "Two characters each side match three",
        FORM,
        FORM.but(context=3),
        (86.11, 86.33),
        matches=True,
    ),
    Claim("Characters help †", FORM, FORM.but(characters=False), (86.19, 75.13)),
    Claim("Character types help †", FORM, FORM.but(character_types=False), (86.19, 85.78)),
    Claim(
        "Subcategories of parts of speech help †",
        FORM,
        FORM.but(pos_subcategories=False),
        (86.19, 77.94),
    ),
    Claim(
        "One-vs-rest matches pairwise",
        FORM,
        FORM.but(multiclass="pairwise"),
        (86.11, 86.19),
        matches=True,
    ),
    Claim("The thesaurus helps", _BEST[2].but(thesaurus=True), _BEST[2], (87.12, 86.35)),
    Claim(
        f"{_INSIDE} characters beat words with rewriting rules (`irex_maxent`)",
        FORM,
        isozaki.MAXENT.on(SHARE),
        measure=INSIDE_WORDS,
    ),
    Claim(f"{_INSIDE} three analyses beat one", _BEST[3], _BEST[1], measure=INSIDE_WORDS),
]
