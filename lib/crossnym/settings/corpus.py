"""How a corpus is read."""

import codecs
import datetime
from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, field_validator, model_validator

from crossnym.settings.formats import FORMATS
from crossnym.settings.section import Section

if TYPE_CHECKING:
    FormatName = str
else:
    FormatName = Literal["auto", *FORMATS]


class ColumnSettings(Section):
    """The keys under `columns`: a name, `outer.inner` for a nested one, a number if no header, or "" for none."""

    model_config = Section.model_config | {"coerce_numbers_to_str": True}

    text: str | None = Field(default=None, min_length=1, description="the column of the body, if it has no usual name")
    title: str | None = Field(default=None, description="the column of the headline")
    id: str | None = Field(default=None, description="the column of the document's id")
    date: str | None = Field(default=None, description="the column of the date")
    pair_id: str | None = Field(default=None, description="the column that is equal in a document and its translation")
    outlet: str | None = Field(default=None, description="the column of the newspaper, agency or site")
    spans: str | None = Field(default=None, description="the column of your own mentions")


class CorpusSettings(Section):
    """The keys under `source` and `target`."""

    format: FormatName = Field(
        default="auto", description="`lines` is one document a line, and `files` one a text file"
    )
    encoding: str | None = Field(
        default=None, description="the encoding of files that are not Unicode; detected if not given"
    )
    columns: ColumnSettings = ColumnSettings()
    date_order: Literal["dmy", "mdy", "ymd", "roc"] | None = Field(
        default=None,
        description="how to read a date such as 01/02/24: `dmy`, `mdy`, `ymd`, or `roc` for Taiwanese years",
    )
    since: datetime.date | None = Field(default=None, description="the first day to read")
    until: datetime.date | None = Field(default=None, description="the last day to read")
    where: str | None = Field(
        default=None,
        description="a Spark SQL condition on partition folders, or on the rows of Parquet, ORC or a table",
    )
    stories_only: bool = Field(default=True, description="leave out Gigaword documents whose type is not `story`")
    max_document_length: int = Field(
        default=1_000_000, ge=1, le=50_000_000, description="the longest document, in characters"
    )
    max_bad_share: float = Field(
        default=0.01, ge=0, le=1, description="the share of bad records above which the run fails"
    )
    repeat_overlap: float = Field(
        default=0.8,
        gt=0,
        le=1,
        description="the share of common sentences that makes a story a repeat; 1 for equal text only",
    )
    check_language: bool = Field(
        default=True, description="fail if the text is not in the language that `languages` names"
    )

    @field_validator("encoding")
    @classmethod
    def _known(cls, encoding: str | None) -> str | None:
        if encoding is None:
            return None
        try:
            "a".encode(encoding)
        except (LookupError, ValueError):
            raise ValueError("not a known encoding; try gb18030, big5, shift_jis, euc_jp or cp1252") from None
        return codecs.lookup(encoding).name

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.since and self.until and self.since > self.until:
            raise ValueError(f"since ({self.since}) is after until ({self.until})")
        return self
