"""Renderings of people, mined from pages that quote their Latin spellings."""
