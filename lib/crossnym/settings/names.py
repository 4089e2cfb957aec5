"""How names are found."""

from pydantic import Field

from crossnym.settings.section import Section


class NameSettings(Section):
    """The keys under `names`."""

    min_count: int | None = Field(
        default=None,
        ge=1,
        description="the fewest mentions of a name; by default 3, except in a small or a very large corpus",
    )
    max_candidates: int = Field(
        default=2_000_000, ge=1, description="the most strings a side that may be weighed as names"
    )
    source_tagger: str | None = Field(default=None, description="a model from `crossnym train tagger`, for the source")
    target_tagger: str | None = Field(default=None, description="the same for the target")
    segmentation_dictionary: str | None = Field(default=None, description="further Chinese words, in jieba's format")
