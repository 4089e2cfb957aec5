"""Settings of `crossnym match-graphs`."""

from pydantic import Field

from crossnym.settings.section import Section


class MatchGraphsSettings(Section):
    """The keys under `match_graphs`."""

    seeds: str | None = Field(default=None, description="pairs of ids that are known to match")
    top_k: int = Field(default=40, ge=4, description="candidates kept for each source entity")
    reinforcement_weight: float = Field(default=0.65, ge=0, le=1, description="the neighbours' share of a score")
    max_rounds: int = Field(default=8, ge=0, description="the cap on reinforcement rounds; 0 matches by names alone")
