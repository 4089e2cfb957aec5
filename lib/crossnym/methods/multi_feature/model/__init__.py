"""The scores of `multi-feature` that need only the two names."""
