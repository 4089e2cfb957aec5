"""Settings of the `snippets` method."""

from crossnym.settings.section import Section


class SnippetSettings(Section):
    """The keys under `snippets`."""
