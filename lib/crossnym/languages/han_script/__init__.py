"""What the languages that are written in Han characters share."""
