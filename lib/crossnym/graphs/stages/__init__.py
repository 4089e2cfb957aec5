"""The stages of the graph jobs."""
