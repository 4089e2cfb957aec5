"""The parts of `holistic` that need no Spark."""
