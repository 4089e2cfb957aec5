"""How a corpus is read."""

from crossnym.settings.section import Section


class CorpusSettings(Section):
    """The keys under `source` and `target`."""
