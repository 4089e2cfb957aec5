"""The ways in which a source comes by targets to be scored against."""
