"""A learned model of how a name in one script is spelled in another."""

from crossnym.models.transliteration.model import TransliterationModel

__all__ = ["TransliterationModel"]
