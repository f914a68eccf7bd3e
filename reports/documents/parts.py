"""What a report yields and every renderer takes: titled tables and charts. No Django here."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

#: Values are plain: seconds and shares are numbers, a share runs from 0 to 100, a moment is a
#: datetime in the agency's zone, and None means that it could not be measured.
Format = Literal["text", "count", "number", "percent", "seconds", "money", "date", "moment", "time"]
Row = Mapping[str, Any]
#: A row's member that is no column: column key to the path of a page that lies behind that cell.
LINKS = "_links"
#: A row's member that is no column: "total" or "marked", to set the row apart.
STYLE = "_style"


@dataclass(frozen=True)
class Column:
    #: Names it in JSON and CSV, so it is part of the interface.
    key: str
    label: str
    format: Format = "text"
    #: Its share of a page's width, against the other columns'.
    width: float = 1


@dataclass(frozen=True)
class Series:
    name: str
    values: Sequence[float | None]
    #: The ends of an interval around each value.
    low: Sequence[float | None] = ()
    high: Sequence[float | None] = ()


@dataclass(frozen=True)
class Drawable:
    #: The renderers' own: the picture, once one of them has drawn it.
    drawn: list[bytes] = field(default_factory=list, init=False, repr=False, compare=False)


@dataclass(frozen=True)
class Bars(Drawable):
    title: str
    labels: Sequence[str]
    series: Sequence[Series]
    unit: str = ""
    stacked: bool = False
    horizontal: bool = False
    #: A line across the bars, and what it stands for.
    goal: tuple[float, str] | None = None


@dataclass(frozen=True)
class Lines(Drawable):
    title: str
    #: Numbers, dates or names.
    along: Sequence[Any]
    series: Sequence[Series]
    unit: str = ""
    along_name: str = ""
    goal: tuple[float, str] | None = None


@dataclass(frozen=True)
class HeatMap(Drawable):
    title: str
    rows: Sequence[str]
    columns: Sequence[str]
    values: Sequence[Sequence[float | None]]
    unit: str = ""


@dataclass(frozen=True)
class DistrictMap(Drawable):
    """The agency's streets, with each reporting district or beat shaded by its value.

    Numbers are shaded on a scale. Names, such as the beats of a plan, each get a color.
    """

    title: str
    by: Literal["rd", "beat"]
    values: Mapping[str, float] | Mapping[str, str]
    unit: str = ""


Chart = Bars | Lines | HeatMap | DistrictMap


@dataclass(frozen=True)
class Table:
    #: Names it in JSON and as a sheet, so it is part of the interface.
    name: str
    title: str
    columns: Sequence[Column]
    #: A list, or for a listing of any length something that reads the rows anew each time that
    #: it is iterated, and holds only a few at once.
    rows: Iterable[Row]
    charts: Sequence[Chart] = ()
    #: What was counted, left out or assumed, in a sentence or two.
    note: str = ""
    #: It has no rows whatever happened in the period, and the note says why.
    left_empty: bool = False

    @property
    def charts_only(self) -> bool:
        """Any other table's charts are left out when it has no rows."""
        return not self.columns


@dataclass(frozen=True)
class Document:
    title: str
    tables: Sequence[Table]
    #: The period, the filters and the inputs, each with its label. The engine adds the first two.
    facts: Mapping[str, str] = field(default_factory=dict)
    #: The findings in plain words, for a reader who stops at the first page.
    summary: Sequence[str] = ()
