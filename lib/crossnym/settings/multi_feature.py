"""Settings of the `multi-feature` method."""

from crossnym.settings.section import Section


class MultiFeatureSettings(Section):
    """The keys under `multi_feature`."""
