"""The only layer that touches spaCy's Doc and Language."""
