"""The table of methods. A new one is a package under `methods/` and a row here."""

from typing import NamedTuple


class Method(NamedTuple):
    outline: str
    """The module whose `mine(run)` it is. It is named, not imported, as settings are read without Spark."""
    gives_probabilities: bool = False
    """Whether it takes `precision` and `decisions`."""
    swept: bool = False
    """Whether `evaluate --cross-validate` tries its other parameters on the stored stages."""
    learns: bool = False
    """Whether it learns from the corpora the dictionary and the transliteration model that it is not given."""
    transliterates: bool = False
    """Whether it needs a transliteration model."""
    finds_names: bool = True
    """Whether it marks names in documents, and so can give their mentions."""


METHODS = {
    "fused": Method("crossnym.methods.fused.method", gives_probabilities=True, learns=True),
    "holistic": Method("crossnym.methods.holistic.method", swept=True),
    "e": Method("crossnym.methods.holistic.e", swept=True),
    "ec": Method("crossnym.methods.holistic.ec", swept=True),
    "shao": Method("crossnym.methods.holistic.shao", swept=True),
    "you": Method("crossnym.methods.holistic.you", swept=True),
    "mint": Method("crossnym.methods.mint.method", finds_names=False),
    "multi-feature": Method("crossnym.methods.multi_feature.method", transliterates=True),
    "snippets": Method("crossnym.methods.snippets.method"),
    "anchors": Method("crossnym.methods.anchors.method", finds_names=False),
}

CANDIDATES_PER_SOURCE = 10
"""Those that the user is shown."""
