"""Every setting of a run, as one frozen object."""

from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, model_validator

from crossnym.settings.anchors import AnchorSettings
from crossnym.settings.corpus import CorpusSettings
from crossnym.settings.fused import FusedSettings
from crossnym.settings.holistic import ContextSettings, GraphSettings, HolisticSettings
from crossnym.settings.match_graphs import MatchGraphsSettings
from crossnym.settings.methods import METHODS
from crossnym.settings.mint import MintSettings
from crossnym.settings.multi_feature import MultiFeatureSettings
from crossnym.settings.names import NameSettings
from crossnym.settings.section import Section
from crossnym.settings.snippets import SnippetSettings

if TYPE_CHECKING:
    MethodName = str
else:
    MethodName = Literal[*METHODS]


FILE_SETTINGS = (
    "dictionary",
    "name_pairs",
    "transliteration_model",
    "decisions",
    "gold",
    "names.source_tagger",
    "names.target_tagger",
    "names.segmentation_dictionary",
    "fused.ranker",
)
"""The settings that name a file to read."""
PATH_SETTINGS = (*FILE_SETTINGS, "workspace", "keys_from")


class Settings(Section):
    """The top level of a settings file."""

    format_version: Literal[1] = Field(default=1, description="the version of the settings format")
    languages: str = Field(default="en-zh", pattern=r"^[a-z]{2,3}-[a-z]{2,3}$", description="source and target codes")
    method: MethodName = Field(default="fused", description="the mining method")
    blind: bool = Field(default=False, description="use no dictionary names and no Latin spellings in the target text")
    dictionary: str | None = Field(default=None, description="general words; CC-CEDICT for en-zh if not given")
    name_pairs: str | None = Field(default=None, description="known transliterations to train on")
    transliteration_model: str | None = Field(default=None, description="a model from `crossnym train transliteration`")
    decisions: str | None = Field(default=None, description="pairs that a reviewer accepted or rejected")
    forget_decisions: bool = Field(default=False, description="drop the decisions that the output folder holds")
    force: bool = Field(default=False, description="replace results in other languages, or far better ones")
    gold: str | None = Field(default=None, description="a gold list, for the report's precision-recall curve only")
    threshold: float | None = Field(
        default=None, ge=0, le=1, description="θ: the lowest score accepted; each method has one"
    )
    precision: float | None = Field(
        default=None, gt=0, lt=1, description="`fused`: set the threshold to expect this precision"
    )
    workspace: str | None = Field(default=None, description="where stages are stored; `workspace` in the output folder")
    lexicon_table: str | None = Field(default=None, description="a catalog table that receives the lexicon too")
    mentions: bool = Field(default=False, description="write which documents mention each name of the lexicon")
    mentions_table: str | None = Field(default=None, description="a catalog table that receives those mentions too")
    keys_from: str | None = Field(
        default=None, description="the results whose entity keys are kept; those in the output folder if not given"
    )
    max_driver_rows: int = Field(default=20_000_000, ge=1, description="the largest table that the driver may collect")
    shard_megabytes: float = Field(
        default=300, gt=0, description="about the most that a task holds of the names' profiles, survey or search"
    )

    source: CorpusSettings = CorpusSettings()
    target: CorpusSettings = CorpusSettings()
    names: NameSettings = NameSettings()
    graph: GraphSettings = GraphSettings()
    context: ContextSettings = ContextSettings()
    holistic: HolisticSettings = HolisticSettings()
    fused: FusedSettings = FusedSettings()
    mint: MintSettings = MintSettings()
    multi_feature: MultiFeatureSettings = MultiFeatureSettings()
    snippets: SnippetSettings = SnippetSettings()
    anchors: AnchorSettings = AnchorSettings()
    match_graphs: MatchGraphsSettings = MatchGraphsSettings()

    @property
    def wants_mentions(self) -> bool:
        return self.mentions or bool(self.mentions_table)

    @property
    def catalog_tables(self) -> dict[str, str]:
        """The names of the tables to write, by the result that each receives."""
        named = {"lexicon": self.lexicon_table, "mentions": self.mentions_table}
        return {content: table for content, table in named.items() if table}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.precision is not None and self.threshold is not None:
            raise ValueError("Give either precision or threshold, as the one sets the other")
        if not METHODS[self.method].gives_probabilities and self.precision is not None:
            raise ValueError(f"precision needs the method fused, not {self.method}")
        if self.wants_mentions and not METHODS[self.method].finds_names:
            raise ValueError(f"mentions need a method that finds names, such as fused, and {self.method} finds words")
        if self.mentions_table and self.mentions_table == self.lexicon_table:
            raise ValueError("Give lexicon_table and mentions_table different names")
        return self
