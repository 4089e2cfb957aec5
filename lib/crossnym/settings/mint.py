"""Settings of the `mint` method."""

from crossnym.settings.section import Section


class MintSettings(Section):
    """The keys under `mint`."""
