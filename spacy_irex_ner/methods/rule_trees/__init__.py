"""Isozaki (2001): a simple rule generator, refined by decision tree learning (RG+DT)."""
