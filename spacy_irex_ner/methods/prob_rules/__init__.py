"""Probabilistic re-interpretation of named entity rules, with a decision tree (Mori)."""
