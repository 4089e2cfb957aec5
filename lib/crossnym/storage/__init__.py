"""Corpus readers, the workspace and the SparkSession."""
