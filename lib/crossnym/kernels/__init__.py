"""Numeric building blocks on numpy and scipy arrays. Nothing here imports Spark."""
