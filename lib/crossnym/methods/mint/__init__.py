"""MINT: spellings of single words, mined from similar articles."""
