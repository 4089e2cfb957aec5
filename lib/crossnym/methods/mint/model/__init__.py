"""MINT's two models of whether a target word is a transliteration of a source word."""
