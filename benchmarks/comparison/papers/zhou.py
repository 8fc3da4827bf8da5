"""Zhou and Su. Sub-features are added in the paper's order."""

from comparison.claims import Claim
from comparison.runs import Run

AUTHORS = "Zhou and Su"
FORM = Run("irex_hmm", {"clusters": False, "smoothing": 0, "bigram_weight": 1})

_TRIGGERS = FORM.but(macro_context=False)
_SHAPE = _TRIGGERS.but(triggers=False)

CLAIMS = [
    Claim("Word shapes add to the words alone", _SHAPE, _SHAPE.but(shape=False)),
    Claim("Semantic triggers add to those", _TRIGGERS, _SHAPE),
    Claim("Macro context adds to those", FORM, _TRIGGERS),
    Claim("It is better without parts of speech", FORM, FORM.but(part_of_speech=True)),
    Claim("All the data beats half of it", FORM, FORM.on(1 / 2)),
]
