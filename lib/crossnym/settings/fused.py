"""Settings of the `fused` method."""

from pydantic import Field

from crossnym.settings.section import Section


class FusedSettings(Section):
    """The keys under `fused`."""

    rounds: int = Field(
        default=2,
        ge=1,
        le=50,
        description="how often pairs are scored; the search for rare renderings follows the first round",
    )
    date_window: int = Field(default=3, ge=0, description="the most days between two articles on one story")
    candidates: int = Field(default=12, ge=1, description="candidates of each source that reach the driver")
    reinforcement_rounds: int = Field(
        default=10, ge=0, description="the cap on rounds of reinforcement; 0 switches it off"
    )
    ranker: str | None = Field(default=None, description="a ranker from `crossnym train ranker`")
