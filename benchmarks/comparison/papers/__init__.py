"""Each paper's own form of its method, and its claims with the figures that it prints."""

from comparison.papers import asahara, isozaki, mori, sassano, zhou

PAPERS = {"mori": mori, "isozaki": isozaki, "sassano": sassano, "asahara": asahara, "zhou": zhou}
