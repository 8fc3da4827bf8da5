"""What benchmarks/accuracy.py measures of `irex_ner`."""
