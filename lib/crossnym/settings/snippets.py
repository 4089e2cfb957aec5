"""Settings of the `snippets` method."""

from typing import Literal

from pydantic import Field

from crossnym.settings.section import Section

System = Literal["anchors", "no-anchors", "n-best", "local-maxima"]


class SnippetSettings(Section):
    """The keys under `snippets`."""

    system: System = Field(
        default="anchors", description="the paper's, with or without anchors, or one that it compares with"
    )
    min_count: int = Field(
        default=3, ge=1, description="how often a name must occur in the source corpus to be searched for"
    )
    generator: str | None = Field(default=None, description="a model from `crossnym train generator`")
    endpoint: str | None = Field(
        default=None, description="the address of a SearXNG server; the target corpus if not given"
    )
    requests_per_minute: float = Field(default=30, gt=0, description="the most that the server is asked")
    timeout: float = Field(default=20, gt=0, le=600, description="seconds to wait for the server")
