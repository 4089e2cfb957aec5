"""The `graph` and `match-graphs` jobs."""
