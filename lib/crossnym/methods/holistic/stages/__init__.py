"""The stages of `holistic`."""
