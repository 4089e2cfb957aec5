"""Terms, and the anchor points among them: transliterations and scientific compounds."""
