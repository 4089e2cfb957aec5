"""The parts of the `fused` method that need no Spark: aliases, signals, the ranker and the pairing of forms."""
