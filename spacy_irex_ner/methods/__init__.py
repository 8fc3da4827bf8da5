"""The methods, by factory name. Nothing of a method but its settings loads until it is used."""

import importlib
from types import ModuleType
from typing import NamedTuple

from spacy_irex_ner.errors import IrexError
from spacy_irex_ner.methods.base import Predictor, Settings


class Method(NamedTuple):
    """`prefix` starts the names of the classes in `package`: CharSvmSettings, CharSvmPredictor."""

    package: str
    prefix: str

    def module(self, name: str) -> ModuleType:
        return importlib.import_module(f"{__name__}.{self.package}.{name}")

    @property
    def settings(self) -> type[Settings]:
        return getattr(self.module("settings"), f"{self.prefix}Settings")

    @property
    def predictor(self) -> type[Predictor]:
        return getattr(self.module("predictor"), f"{self.prefix}Predictor")


METHODS = {
    "irex_ner": Method("ner", "Ner"),
    "irex_char_svm": Method("char_svm", "CharSvm"),
    "irex_decision_list": Method("decision_list", "DecisionList"),
    "irex_prob_rules": Method("prob_rules", "ProbRules"),
    "irex_rule_trees": Method("rule_trees", "RuleTrees"),
    "irex_maxent": Method("maxent", "Maxent"),
    "irex_hmm": Method("hmm", "Hmm"),
}


def find_method(name: str) -> Method:
    if name not in METHODS:
        raise IrexError(f"there is no method {name!r}; choose from {', '.join(METHODS)}")
    return METHODS[name]
