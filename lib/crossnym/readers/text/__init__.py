"""From a user's bytes to lines and cells, for corpora and word lists alike. Nothing here imports Spark."""
