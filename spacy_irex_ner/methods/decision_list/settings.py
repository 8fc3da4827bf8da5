"""The settings of `irex_decision_list`."""

from typing import Literal

from pydantic import Field

from spacy_irex_ner.methods.base import Settings
from spacy_irex_ner.text.analyzers import AnalyzerName, dictionary_version


class DecisionListSettings(Settings):
    tagging_only = frozenset({"outside_weight"})

    analyzer: AnalyzerName = Field("mecab", description="What cuts a sentence into morphemes.")
    cut_words: bool = Field(
        True, description="Learn to cut the words that an entity usually ends inside, as 訪|米."
    )
    encoding: Literal["inside-outside", "start-end"] = Field(
        "inside-outside", description="The encoding of chunking states."
    )
    context: Literal["3-gram", "variable"] = Field(
        "variable", description="The model of the morphemes around the current one."
    )
    within_entity: bool = Field(
        False,
        description="Count variable-length evidence at an entity only if its core lies within it.",
    )
    word_classes: bool = Field(
        True, description="Also describe a morpheme by its thesaurus class and its last character."
    )
    alpha: float = Field(
        0.1, gt=0, le=10, description="The constant added to both counts of a likelihood ratio."
    )
    threshold: float = Field(
        4.0, ge=0, le=50, description="Only rules with a higher log likelihood ratio are kept."
    )
    min_frequency: int = Field(
        2, ge=0, description="Only rules whose decision was seen so often with them are kept."
    )
    outside_weight: float = Field(
        1.0, gt=0, le=10, description="Scales the ratios of rules that decide against an entity."
    )

    def dictionaries(self) -> dict[str, str]:
        return dictionary_version(self.analyzer)
