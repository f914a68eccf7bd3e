"""Commands about units."""

from dataclasses import dataclass

from dispatch.language.grammar import (
    DISPATCHERS,
    ON_THE_RADIO,
    WHOLE_NUMBER,
    Command,
    Fields,
    event_verb,
    form_verb,
    verb,
    whole_number,
)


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


@event_verb("D.[event].unit[.unit]", "dispatch up to five units", DISPATCHERS, takes_form=True)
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
    unit, code = fields.name("UNIT"), fields.matching("TYPE", r"[A-Z0-9/ -]{1,12} ?\*?")
    return OnView(unit, code, fields.rest() or fields.wrong("PLACE MISSING"))


def _status_verb(name: str, status: str, help: str) -> None:
    register = verb(f"{name}.unit[.unit]", help, ON_THE_RADIO)
    register(lambda fields: ReportStatus(status, fields.units()))


_status_verb("E", "enroute", "units are en route")
_status_verb("A", "at_scene", "units have arrived")
_status_verb("I", "investigating", "units are investigating")
_status_verb("T", "to_station", "units are going to the station")
_status_verb("O", "out", "units are out of service")
_status_verb("AV", "available", "units are back in service")


@verb("F.unit", "free a unit with no disposition", DISPATCHERS)
def _free(fields: Fields) -> Command:
    return Free(fields.name("UNIT"))


@verb("C.unit[.MIR and disposition, or X][.beat]", "clear a unit", ON_THE_RADIO)
def _clear(fields: Fields) -> Command:
    unit = fields.name("UNIT")
    code = fields.matching("MIR AND DISPOSITION", "[0-9]{3} ?[A-Z]|X", required=False)
    return Clear(unit, code[:-1].strip(), code[-1:], fields.optional())


@verb("M.unit[.case number]", "issue or record a case number", ON_THE_RADIO)
def _case_number(fields: Fields) -> Command:
    unit = fields.name("UNIT")
    given = fields.matching("CASE NUMBER", WHOLE_NUMBER, required=False)
    number = given and whole_number(given)
    if number.endswith("-000000"):
        fields.wrong(f"CASE NUMBER {given} INVALID")
    return CaseNumber(unit, number)
