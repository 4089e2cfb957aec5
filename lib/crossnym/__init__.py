"""Mine translations of names from comparable corpora, on Spark."""

__version__ = "0.1.0"
