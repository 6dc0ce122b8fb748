"""What a document says, apart from how it is drawn. Every string is plain text, never markup.

Issued acts are stored in this shape, so a field may be added, with a default, but never changed.
"""

from collections.abc import Sequence
from functools import cache
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, TypeAdapter
from pydantic.dataclasses import dataclass

from fieldlog.i18n import LANGUAGES
from fieldlog.text.names import printable


def _plain(text: object) -> object:
    return printable(text).replace("\t", " ") if isinstance(text, str) else text


Text = Annotated[str, BeforeValidator(_plain)]
Point = tuple[float, float]


@dataclass(frozen=True)
class Axis:
    label: Text
    low: float
    high: float
    ticks: Sequence[tuple[float, Text]]


@dataclass(frozen=True)
class Series:
    """A line on a chart. Series differ by line and marker, not colour. One with no label is not in the legend."""

    label: Text
    points: Sequence[Point]
    line: Literal["solid", "bold", "dashed", "dotted", "dash-dot", "none"] = "solid"
    marker: Literal["none", "dot", "ring", "cross", "square"] = "none"


@dataclass(frozen=True)
class Zone:
    """A shaded polygon, named inside its top left or bottom right corner."""

    label: Text
    points: Sequence[Point]
    corner: Literal["top-left", "bottom-right"]


@dataclass(frozen=True)
class Chart:
    x: Axis
    y: Axis
    series: Sequence[Series]
    zones: Sequence[Zone] = ()


@dataclass(frozen=True)
class Heading:
    text: Text
    level: Literal[1, 2] = 1
    kind: Literal["heading"] = "heading"
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: Text
    style: Literal["plain", "strong", "note", "boxed"] = "plain"
    kind: Literal["paragraph"] = "paragraph"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]
    kind: Literal["bullets"] = "bullets"


@dataclass(frozen=True)
class Fields:
    """Labels and values. An empty value prints as a line to fill in by pen."""

    rows: Sequence[tuple[Text, Text]]
    kind: Literal["fields"] = "fields"


@dataclass(frozen=True)
class FormLine:
    """One line of a printed form: fixed words, each followed by a rule that carries a value or is left empty."""

    parts: Sequence[tuple[Text, Text]]
    tail: Text = ""  # stands at the right margin, with no rule
    kind: Literal["form-line"] = "form-line"


@dataclass(frozen=True)
class Column:
    header: Text
    align: Literal["left", "center", "right"] = "left"


@dataclass(frozen=True)
class Table:
    """Widths follow from the content. The header repeats on every page."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Text]]
    strong_rows: Sequence[int] = ()
    kind: Literal["table"] = "table"

    def __post_init__(self) -> None:
        if not self.columns or any(len(row) != len(self.columns) for row in self.rows):
            raise ValueError("every row needs one cell for each column")


@dataclass(frozen=True)
class Figure:
    chart: Chart
    caption: Text
    kind: Literal["figure"] = "figure"


@dataclass(frozen=True)
class PenLines:
    count: Annotated[int, Field(ge=1, le=50)]
    kind: Literal["pen-lines"] = "pen-lines"


@dataclass(frozen=True)
class Signer:
    role: Text
    name: Text = ""


@dataclass(frozen=True)
class Signatures:
    """The lines to sign, kept on one page with the `fields`, `formula` and `heading` above them.

    The number of sheets replaces `{pages}` in `formula`. `sheets_label` gives it as one more field instead.
    """

    signers: Sequence[Signer]
    fields: Sequence[tuple[Text, Text]] = ()
    sheets_label: Text = ""
    note: Text = ""  # small print that stays with the signatures
    kind: Literal["signatures"] = "signatures"
    formula: Text = ""
    heading: Text = ""


Block = Heading | Paragraph | Bullets | Fields | FormLine | Table | Figure | PenLines | Signatures


@dataclass(frozen=True)
class Document:
    title: Text
    language: Annotated[str, Field(pattern=f"^({'|'.join(LANGUAGES)})$")]
    blocks: Sequence[Annotated[Block, Field(discriminator="kind")]]
    subtitle: Text = ""
    mark: Text = ""  # at the top of every page, such as "DRAFT"
    footer: Text = ""  # at the foot of every page, beside the page number
    name: Text = ""  # the title in one line, for the top of every page and the file's properties

    def to_json(self) -> str:
        return _adapter().dump_json(self).decode()

    @staticmethod
    def from_json(text: str) -> "Document":
        return _adapter().validate_json(text)


@cache
def _adapter() -> TypeAdapter[Document]:
    return TypeAdapter(Document)
