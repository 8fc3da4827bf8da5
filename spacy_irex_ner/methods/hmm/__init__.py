"""The mutual-information HMM chunk tagger of Zhou and Su, for Japanese and English."""
