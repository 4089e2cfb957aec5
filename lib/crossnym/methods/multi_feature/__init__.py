"""Frequent names, by a weighted sum of four scores."""
