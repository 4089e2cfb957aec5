"""Corpora, word lists and encodings, as users bring them."""
