"""The text layer that every method shares: normalisation, sentences and analysers."""
