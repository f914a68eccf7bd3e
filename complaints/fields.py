"""The table of form fields. The event's columns, the rules, every screen and OpenAPI read it.

A new field needs a row in `FORM_FIELDS`, and `cadweb makemigrations`.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

MAX_FIELD = 300
MAX_REMARK = 4000

Group = Literal["place", "caller", "description", ""]


class OnMask(NamedTuple):
    #: Tab visits the fields from the lowest to the highest.
    order: int
    #: Twelfths of a line.
    span: Literal[2, 3, 4, 6, 12] = 6
    #: What the empty box says, if not the field's full name.
    hint: str = ""


class OnCar(NamedTuple):
    order: int
    #: If not the field's full name.
    label: str = ""
    hazard: bool = False


@dataclass(frozen=True)
class FieldRow:
    full_name: str
    group: Group = ""
    #: LOC, TYPE and RE have none: they head the mask, each in a place of its own.
    mask: OnMask | None = None
    #: Its line among the details of a car's call.
    car: OnCar | None = None
    #: Text is stored as typed, in a column of the field's name. A code is put in capitals.
    kind: Literal["text", "code", "remark"] = "text"
    limit: int = MAX_FIELD
    #: The two events of a combined call keep it the same.
    shared: bool = False
    #: A wall display may show it: where and what, never who.
    public: bool = False
    #: It is searched for hot-listed plates and serials. Telephone numbers would give false hits.
    plates: bool = False


#: In the order in which an event is printed.
FORM_FIELDS = {
    "LOC": FieldRow("Location", "place", shared=True, public=True),
    "XST": FieldRow("Cross street", "place", OnMask(90), OnCar(50), shared=True, public=True),
    "VEH": FieldRow("Vehicle", "description", OnMask(40), OnCar(30), shared=True, plates=True),
    "SUSP": FieldRow("Suspect", "description", OnMask(30), OnCar(20), shared=True, plates=True),
    "DIR": FieldRow(
        "Direction of travel",
        "description",
        OnMask(20),
        OnCar(40, "Direction"),
        shared=True,
        plates=True,
    ),
    "WPN": FieldRow(
        "Weapon", "description", OnMask(10), OnCar(10, hazard=True), shared=True, plates=True
    ),
    "SEE": FieldRow("Whom to see", "caller", OnMask(80), OnCar(60, "See"), shared=True),
    "PHN": FieldRow("Telephone", "caller", OnMask(60), OnCar(80), shared=True),
    "NAM": FieldRow("Caller's name", "caller", OnMask(50), OnCar(70, "Caller"), shared=True),
    "ADR": FieldRow("Caller's address", "caller", OnMask(70), OnCar(90), shared=True),
    "SENT": FieldRow("Others sent", mask=OnMask(130), car=OnCar(100, "Also sent")),
    "S1": FieldRow("Officer to credit", mask=OnMask(140, 3, "Credit serial")),
    "S2": FieldRow("Second officer to credit", mask=OnMask(150, 3, "Credit serial")),
    "BEAT": FieldRow("Beat", mask=OnMask(100, 2), kind="code", public=True),
    "TYPE": FieldRow("Type", kind="code", public=True),
    "DPT": FieldRow("Department", mask=OnMask(110, 2, "P, F, C"), kind="code", public=True),
    "CITY": FieldRow(
        "City", "place", OnMask(120, 2, "Code"), kind="code", shared=True, public=True
    ),
    "RE": FieldRow("Remark", kind="remark", limit=MAX_REMARK, plates=True),
}

#: The one-line fields after LOC, TYPE and RE, in the order that Tab visits them.
ON_MASK = dict(
    sorted(((n, row.mask) for n, row in FORM_FIELDS.items() if row.mask), key=lambda one: one[1])
)
ON_CAR = dict(
    sorted(((n, row.car) for n, row in FORM_FIELDS.items() if row.car), key=lambda one: one[1])
)


def in_group(group: Group) -> tuple[str, ...]:
    return tuple(name for name, row in FORM_FIELDS.items() if row.group == group)
