"""`irex_ner`, the default: a character-level CRF scored by sparse features and a small LSTM."""
