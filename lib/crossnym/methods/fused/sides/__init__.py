"""What each corpus says of its own names."""
