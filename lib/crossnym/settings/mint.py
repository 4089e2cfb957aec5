"""Settings of the `mint` method. Symbols are those of Udupa et al.; their β is the top-level `threshold`."""

from typing import Literal

from pydantic import Field

from crossnym.settings.section import Section


class MintSettings(Section):
    """The keys under `mint`."""

    candidates: Literal["similar", "paired", "co-ranking"] = Field(
        default="similar",
        description="where to look: in similar articles, in those of the same `pair_id`, or by the baseline",
    )
    articles: int = Field(default=2, ge=1, description="n: the most similar articles kept for each source article")
    window: int | None = Field(
        default=3, ge=0, description="the most days between two similar articles, if both are dated"
    )
    min_similarity: float | None = Field(
        default=None, ge=0, description="α: the lowest score of a pair of articles; set by `mint.chance` if not given"
    )
    chance: float = Field(
        default=0.05, gt=0, le=1, description="how often random articles may pass α and β, where these are not given"
    )
    model: Literal["logistic", "whmm"] = Field(
        default="logistic", description="the model of transliteration similarity"
    )
