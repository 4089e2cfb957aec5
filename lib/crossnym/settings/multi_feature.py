"""Settings of the `multi-feature` method."""

from typing import Literal

from pydantic import Field, NonNegativeFloat

from crossnym.settings.section import Section

Weights = tuple[NonNegativeFloat, NonNegativeFloat, NonNegativeFloat, NonNegativeFloat]


class MultiFeatureSettings(Section):
    """The keys under `multi_feature`."""

    min_count: int = Field(default=10, ge=1, description="how often a name must occur, on either side")
    top_m: int = Field(default=10_000, ge=1, description="M: the best pairs of each type that are kept")
    top_n: int = Field(default=1, ge=1, le=10, description="N: how many of those a source name may have")
    weights: dict[Literal["PER", "LOC", "ORG", "ANY"], Weights] = Field(
        default={}, description="μ of transliteration, translation, length and context by type; fitted if not given"
    )
