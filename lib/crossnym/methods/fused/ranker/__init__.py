"""From the features of pairs to probabilities, and the fitting of that."""
