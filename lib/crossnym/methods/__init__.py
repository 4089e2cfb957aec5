"""One package a method. None imports another."""
