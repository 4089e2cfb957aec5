"""Settings of the `anchors` method. Symbols are those of Prochasson et al."""

from typing import Literal

from pydantic import Field

from crossnym.settings.section import Section


class AnchorSettings(Section):
    """The keys under `anchors`. The window, association and similarity measures are under `context`."""

    terms: str | None = Field(default=None, description="source terms to translate, one a line; else the frequent ones")
    min_count: int = Field(default=5, ge=1, description="a term found by frequency occurs at least this often")
    max_terms: int = Field(default=20_000, ge=1, description="the most terms found by frequency on each side")
    min_cooccurrence: int | None = Field(
        default=None,
        ge=1,
        description="a word is in a term's context if it is near it this often; by default 1, or 3 for frequent terms",
    )
    points: Literal["none", "transliterations", "compounds", "both"] | None = Field(
        default=None, description="which words are anchor points; by default all that the languages allow"
    )
    weight: float = Field(
        default=8,
        ge=0,
        description="β: what an anchor point's association gains; if not given, 2 unless terms are frequent",
    )
    max_affix_pairs: int = Field(default=1000, ge=1, description="an affix in more dictionary pairs marks no compound")
    roots: bool = Field(default=True, description="beyond the paper: also translate each term's own roots and words")
