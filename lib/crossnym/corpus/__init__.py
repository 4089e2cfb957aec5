"""What several methods share: reading, names, counts, similarity and reinforcement."""
