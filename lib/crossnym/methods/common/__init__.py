"""The wiring that several methods share: reading, names, resources and contexts."""
