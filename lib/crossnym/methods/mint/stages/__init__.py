"""The stages of `mint`."""
