"""Settings of the `fused` method."""

from crossnym.settings.section import Section


class FusedSettings(Section):
    """The keys under `fused`."""
