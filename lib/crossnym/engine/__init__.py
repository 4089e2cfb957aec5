"""Lazy values, stages, the workspace, files, the SparkSession and packing."""
