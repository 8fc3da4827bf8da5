"""Replaces names and contact details in text, and leaves every other character as it was."""

from spacy_irex_ner.masking.masker import STYLES, Masker, Pseudonyms, Style, mask

__all__ = ["STYLES", "Masker", "Pseudonyms", "Style", "mask"]
