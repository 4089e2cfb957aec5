"""One module per method, whose `mine(run)` says which stages it runs."""
