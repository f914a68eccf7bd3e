"""What the action in progress has changed so far. The journal turns it into one entry."""

from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import datetime
from typing import Annotated, Any, Literal, TypedDict, overload

Json = dict[str, Any]
#: A moment as `stamp` writes it.
Stamp = Annotated[str, datetime]


class Notice(TypedDict):
    """An announcement for the operators of these areas, or for everyone if there are none."""

    text: str
    areas: list[str]
    tone: Literal["info", "alert"]


@dataclass
class Record:
    now: datetime
    #: The agency's time zone as the action began. None until the settings are first saved.
    zone: str | None
    action: str
    position: str = ""
    message: str = ""
    changes: list[Json] = field(default_factory=list)
    rows: dict[tuple[str, str], Mapping[str, Any] | None] = field(default_factory=dict)
    notices: list[Json] = field(default_factory=list)
    subjects: set[str] = field(default_factory=set)

    @property
    def empty(self) -> bool:
        return not (self.changes or self.rows or self.notices)


open_record: ContextVar[Record | None] = ContextVar("open_record", default=None)


def current() -> Record:
    record = open_record.get()
    if record is None:
        raise RuntimeError("this is only valid inside a journalled action")
    return record


@overload
def stamp(moment: datetime) -> Stamp: ...
@overload
def stamp(moment: None) -> None: ...
def stamp(moment: datetime | None) -> str | None:
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z") if moment else None
