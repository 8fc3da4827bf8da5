"""A character-level SVM chunker over redundant morphological analysis.

Asahara and Matsumoto, "Japanese Named Entity Extraction with Redundant Morphological Analysis".

    §3.1  the n-best answers of each character    text/nbest.py
    §3.2  feature extraction                      features.py
    §3.3  SVM-based chunking                      chunker.py, trainer.py
    §4.7  the best model for each label           predictor.py
"""
