"""How names are found."""

from crossnym.settings.section import Section


class NameSettings(Section):
    """The keys under `names`."""
