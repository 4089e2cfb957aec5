"""Marking a finished lexicon's entities in other articles."""
