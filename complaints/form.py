"""One operator's edit of the complaint form."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from addressing.location import Location
from addressing.verification import locate
from agency.errors import Refusal
from agency.models import Dept
from complaints.fields import FORM_FIELDS, ON_MASK, in_group
from complaints.fields import MAX_FIELD as MAX_FIELD
from complaints.fields import MAX_REMARK as MAX_REMARK

FIELDS = tuple(FORM_FIELDS)
PLAIN_FIELDS = tuple(name for name, row in FORM_FIELDS.items() if row.kind == "text")
CODE_FIELDS = tuple(name for name, row in FORM_FIELDS.items() if row.kind == "code")
#: In the mask's order, which puts the name first.
CALLER_FIELDS = tuple(
    name for name in dict.fromkeys((*ON_MASK, *FIELDS)) if name in in_group("caller")
)
DESCRIPTION_FIELDS = in_group("description")
PLACE_FIELDS = in_group("place")
#: The members of `Where`, in order.
WHERE_FIELDS = ("LOC", "XST", "DPT", "CITY")


class Where(NamedTuple):
    """The fields that decide an event's location."""

    loc: str
    xst: str
    dept: str
    city: str

    @classmethod
    def of(cls, form: Mapping[str, str]) -> "Where":
        loc, xst, dept, city = (form.get(name, "") for name in WHERE_FIELDS)
        return cls(loc, xst, dept if dept in Dept.values else Dept.POLICE.value, city)

    def locate(self) -> Location:
        """A bare street in LOC and its cross street in XST make an intersection."""
        location = locate(self.loc, dept=self.dept, city=self.city)
        if location.status == "invalid" and self.loc and self.xst:
            corner = locate(f"{self.loc} & {self.xst}", dept=self.dept, city=self.city)
            if corner.status != "invalid" and corner.kind == "intersection":
                return corner
        return location


@dataclass(frozen=True)
class Edit:
    """The fields that an operator changed, and the version of the event that was on the screen."""

    fields: Mapping[str, str] = field(default_factory=dict)
    remark: str = ""
    version: int | None = None
    opened_at: datetime | None = None
    #: When the call was really routed, if it is entered after the fact.
    taken_at: datetime | None = None
    #: It was dealt with by hand, and must not be dispatched again.
    handled: bool = False
    #: The same command runs its plate as an inquiry, which tells everyone of a hit.
    inquired: bool = False
    _located: dict[Where, Location] = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def of(
        cls,
        form: Mapping[str, str],
        version: int | None = None,
        opened_at: datetime | None = None,
        taken_at: datetime | None = None,
    ) -> "Edit":
        fields = {name: _tidy(name, text) for name, text in form.items() if name != "RE"}
        return cls(fields, form.get("RE", "").strip(), version, opened_at, taken_at)

    @property
    def moves(self) -> bool:
        return not self.fields.keys().isdisjoint(WHERE_FIELDS)

    @property
    def texts(self) -> dict[str, str]:
        return {**self.fields, "RE": self.remark}

    def locate(self, form: Mapping[str, str]) -> Location:
        """Where the form lies once edited. Ask before the write lock, to search outside it."""
        where = Where.of({**form, **self.fields})
        if where not in self._located:
            self._located[where] = where.locate()
        return self._located[where]


class Conflict(Refusal):
    """Someone else changed the same field first. `values` maps it to yours and theirs."""

    def __init__(self, values: dict[str, tuple[str, str]]) -> None:
        both = (f'{name} IS NOW "{now}", YOURS "{yours}"' for name, (yours, now) in values.items())
        super().__init__(f"CHANGED SINCE YOU SAW IT: {'; '.join(both)}", field=next(iter(values)))
        self.values = values


def _tidy(name: str, text: str) -> str:
    text = " ".join(text.split())
    if name == "TYPE":
        return text.upper().replace(" *", "*")
    return text.upper() if name in CODE_FIELDS else text
