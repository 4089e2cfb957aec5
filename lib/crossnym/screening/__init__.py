"""Answering a list of names from a results folder, without Spark."""
