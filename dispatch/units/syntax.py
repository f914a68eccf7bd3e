"""Commands about units."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from dispatch.language.grammar import (
    DISPATCHERS,
    ON_THE_RADIO,
    WHOLE_NUMBER,
    Command,
    Fields,
    Reader,
    event_verb,
    form_verb,
    verb,
    whole_number,
)
from dispatch.units.statuses import STATUSES, UNITS_ONLY, Status


@dataclass(frozen=True)
class Dispatch(Command):
    number: str
    units: tuple[str, ...]


@dataclass(frozen=True)
class RouteAndDispatch(Command):
    units: tuple[str, ...]


@dataclass(frozen=True)
class Administrative(Command):
    unit: str
    code: str
    place: str


@dataclass(frozen=True)
class OnView(Command):
    unit: str
    type: str
    place: str


@dataclass(frozen=True)
class ReportStatus(Command):
    status: str
    units: tuple[str, ...]


@dataclass(frozen=True)
class Stage(Command):
    unit: str
    place: str


@dataclass(frozen=True)
class Transport(Command):
    unit: str
    place: str
    odometer: str


@dataclass(frozen=True)
class AtDestination(Command):
    unit: str
    odometer: str


@dataclass(frozen=True)
class Free(Command):
    unit: str


@dataclass(frozen=True)
class Clear(Command):
    unit: str
    mir: str
    disposition: str
    beat: str


@dataclass(frozen=True)
class CaseNumber(Command):
    unit: str
    number: str


@event_verb("D.[event].unit[.unit]", "dispatch units", DISPATCHERS, takes_form=True)
def _dispatch(fields: Fields) -> Command:
    return Dispatch(fields.event(required=False), fields.units())


@form_verb("RD.unit[.unit]", "route the call to your own area and dispatch it", DISPATCHERS)
def _route_and_dispatch(fields: Fields) -> Command:
    return RouteAndDispatch(fields.units())


@verb("AD.unit.code[.place]", "administrative event or traffic stop", ON_THE_RADIO)
def _administrative(fields: Fields) -> Command:
    unit, code = fields.name("UNIT"), fields.matching("CODE", "[0-9]{3}")
    if not code.startswith("9"):
        fields.wrong(f"CODE {code} IS NOT FROM 900 TO 999")
    return Administrative(unit, code, fields.rest())


@verb("OV.unit.type.place", "the unit has come upon something", ON_THE_RADIO)
def _on_view(fields: Fields) -> Command:
    unit, code = fields.name("UNIT"), fields.matching("TYPE", r"[\w/ ,'&()-]{1,60} ?\*?")
    return OnView(unit, code, fields.rest() or fields.wrong("PLACE MISSING"))


def status_verb(status: Status) -> Callable[[Reader], Reader]:
    """Enter the reader of a status's verb. All else about the verb is in the table of statuses."""
    row = STATUSES[status]
    return verb(
        f"{row.letter}.{row.fields}",
        row.help,
        ON_THE_RADIO,
        label=str(status.label),
        of_event=row.on_event,
        sets_status=True,
    )


def _report_status(status: Status, fields: Fields) -> Command:
    return ReportStatus(status.value, fields.units())


# The help follows a call from start to finish, so it lists AV last.
for _status in sorted(Status, key=lambda status: status == Status.AVAILABLE):
    if STATUSES[_status].reported and STATUSES[_status].fields == UNITS_ONLY:
        status_verb(_status)(partial(_report_status, _status))


@status_verb(Status.STAGED)
def _stage(fields: Fields) -> Command:
    return Stage(fields.name("UNIT"), fields.rest())


ODOMETER = r"[0-9]{1,7}(?:\.[0-9])?"


@status_verb(Status.TRANSPORTING)
def _transport(fields: Fields) -> Command:
    """The place keeps its own periods, so the odometer is told by its shape."""
    unit, place, odometer = fields.name("UNIT"), fields.rest().rstrip(". "), ""
    if split := re.fullmatch(rf"(.*?)\. *({ODOMETER})", f".{place}", re.DOTALL):
        place, odometer = split[1][1:].strip(), split[2]
    if mistyped := re.search(r"\.([0-9][0-9,]{3,})$", place):
        fields.wrong(f"ODOMETER {mistyped[1][:20]}{odometer and '.'}{odometer} INVALID")
    return Transport(unit, place or fields.wrong("PLACE MISSING"), odometer)


@status_verb(Status.AT_DESTINATION)
def _at_destination(fields: Fields) -> Command:
    unit, odometer = fields.name("UNIT"), fields.rest().rstrip(". ")
    if odometer and not re.fullmatch(ODOMETER, odometer):
        fields.wrong(f"ODOMETER {odometer[:20]} INVALID")
    return AtDestination(unit, odometer)


@verb("F.unit", "free a unit with no disposition", DISPATCHERS)
def _free(fields: Fields) -> Command:
    return Free(fields.name("UNIT"))


@verb(
    "C.unit[.MIR and disposition, or X][.beat]",
    "clear a unit",
    ON_THE_RADIO,
    label="Clear",
    of_event=True,
    sets_status=True,
)
def _clear(fields: Fields) -> Command:
    unit = fields.name("UNIT")
    code = fields.matching("MIR AND DISPOSITION", "[0-9]{3} ?[A-Z]|X", required=False)
    return Clear(unit, code[:-1].strip(), code[-1:], fields.optional())


@verb(
    "M.unit[.case number]",
    "issue or record a case number",
    ON_THE_RADIO,
    label="Case number",
    of_event=True,
)
def _case_number(fields: Fields) -> Command:
    unit = fields.name("UNIT")
    given = fields.matching("CASE NUMBER", WHOLE_NUMBER, required=False)
    number = given and whole_number(given)
    if number.endswith("-000000"):
        fields.wrong(f"CASE NUMBER {given} INVALID")
    return CaseNumber(unit, number)
