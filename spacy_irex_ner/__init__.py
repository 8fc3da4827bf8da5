"""Japanese named entities for spaCy, in the eight IREX classes."""
