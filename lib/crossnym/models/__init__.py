"""Taggers, transliteration models, the dictionary and the ranker. Nothing here imports Spark."""
