"""Settings of the `anchors` method."""

from crossnym.settings.section import Section


class AnchorSettings(Section):
    """The keys under `anchors`."""
