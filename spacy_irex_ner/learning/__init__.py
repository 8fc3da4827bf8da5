"""Tag schemes, decoders and learners that know nothing of Japanese."""
