"""Mori, sections 6 to 9. One model serves every run, since the rest is chosen when tagging."""

from comparison.claims import Claim
from comparison.measures import EVERYTHING, PERSONS, Measure
from comparison.runs import Run

AUTHORS = "Mori"
FORM = Run("irex_prob_rules", {"m": 0.2, "weighted": False, "cut_words": False})

GOOD = FORM.but(exhaustive_rules=False, tree_weight=0)
POOR = FORM.but(builtin_rules=False, exhaustive_rules=True, tree_weight=0)
POOR_PERSON = POOR.but(exhaustive_rules=["PERSON"])
TREE = FORM.but(builtin_rules=False, exhaustive_rules=False, tree_weight=1)

ENTROPIES = {0.1: 64.96, 0.2: 66.39, 0.3: 62.85, 0.5: None, 1: None, 2: None, None: 55.67}
"""F in Table 6. The paper names no unit and ours is bits, so higher limits are tried too."""


def filtered(rules: Run, entropy: float | None) -> Run:
    return rules.but(mode="deterministic", max_entropy=entropy)


def _on_poor_rules(scope: str, rules: Run, measure: Measure) -> list[Claim]:
    plain, combined = filtered(rules, None), rules.but(tree_weight=1)
    claims = [
        ("Poor rules: probabilistic beats deterministic", rules, plain, (65.08, 55.67)),
        ("Filtering at entropy 0.2 beats no filter", filtered(rules, 0.2), plain, (66.39, 55.67)),
        ("Likeliest counted tags beat written tags", rules.but(mode="converted"), plain, None),
        ("Rules with the tree beat the rules", combined, rules, (72.25, 65.08)),
        ("Rules with the tree beat the tree", combined, TREE, (72.25, 70.64)),
    ]
    return [
        Claim(f"{text} ({scope})", first, second, paper if measure is PERSONS else None, measure)
        for text, first, second, paper in claims
    ]


CLAIMS = [
    Claim(
        "Good rules: probabilistic matches deterministic",
        GOOD,
        GOOD.but(mode="deterministic"),
        (65.22, 65.14),
        matches=True,
    ),
    *_on_poor_rules("PERSON", POOR_PERSON, PERSONS),
    *_on_poor_rules("all labels", POOR, EVERYTHING),
]
