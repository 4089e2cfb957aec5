"""Settings of the entity graphs, the context vectors and the holistic method. Symbols are those of Kim et al."""

from typing import Literal

from pydantic import Field

from crossnym.settings.section import Section

Association = Literal["log-odds", "log-likelihood", "pmi", "chi-square"]
Similarity = Literal["cosine", "jaccard", "dice"]


class GraphSettings(Section):
    """The keys under `graph`."""

    min_count: int | None = Field(
        default=None, ge=0, description="δ: nodes and edges occur more often; 20, less if small"
    )


class ContextSettings(Section):
    """The keys under `context`."""

    window: int = Field(default=24, ge=2, description="l: tokens around a mention, half on each side")
    association: Association = Field(default="log-odds", description="how a name and a context word are weighed")
    similarity: Similarity = Field(default="cosine", description="how two context vectors are compared")


class HolisticSettings(Section):
    """The keys under `holistic`, which its baselines share."""

    top_k: int = Field(default=50, ge=1, description="candidates kept for each source name")
    sense_weights: Literal["shared", "paper"] = Field(
        default="shared", description="`shared` weighs a sense alike on both sides; `paper` as Kim et al. do"
    )
    reinforcement_weight: float = Field(
        default=0.15, ge=0, lt=1, description="λ: the neighbours' share of a score; 0 switches reinforcement off"
    )
    relation_weight: float = Field(default=0.7, ge=0, description="γ: the exponent of RC; 0 gives E+EC+R")
    max_rounds: int = Field(default=30, ge=1, description="the cap on reinforcement rounds")
    tolerance: float = Field(default=1e-7, ge=0, description="reinforcement ends when no score moves by as much")
    top_m: int = Field(default=20, ge=1, description="M: how far down both rankings `shao` looks")
    block_size: int = Field(default=2048, ge=1, description="names a side in one block; changes memory, never results")
