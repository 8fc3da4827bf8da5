"""Clusters the chiVe vectors into the thesaurus that training reads."""

from pathlib import Path

from steps import run

from spacy_irex_ner.text.thesaurus import build_thesaurus


def save_thesaurus(output: Path) -> None:
    build_thesaurus().save(output)


if __name__ == "__main__":
    run(save_thesaurus)
