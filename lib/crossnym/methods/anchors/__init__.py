"""Terms, by context vectors with anchor points."""
