"""Commands about events."""

from dataclasses import dataclass

from dispatch.language.grammar import (
    DISPATCHERS,
    EVERYONE,
    OPERATORS,
    WHOLE_NUMBER,
    Command,
    Fields,
    Key,
    UnitOrEvent,
    event_verb,
    form_verb,
    verb,
    whole_number,
)


@dataclass(frozen=True)
class BlankForm(Command):
    pass


@dataclass(frozen=True)
class Route(Command):
    precedence: int | None
    area: str


@dataclass(frozen=True)
class CallUp(Command):
    number: str


@dataclass(frozen=True)
class Display(Command):
    number: str


@dataclass(frozen=True)
class DisplayByUnit(Command):
    unit: str


@dataclass(frozen=True)
class DisplayCase(Command):
    number: str


@dataclass(frozen=True)
class Update(Command):
    precedence: int | None


@dataclass(frozen=True)
class Note(Command):
    target: UnitOrEvent
    text: str


@dataclass(frozen=True)
class Close(Command):
    closed_as: str
    stays: str = ""


@dataclass(frozen=True)
class TakeReport(Command):
    mir: str
    disposition: str


@dataclass(frozen=True)
class Reopen(Command):
    number: str


@verb("B", "blank form", OPERATORS)
def _blank_form(fields: Fields) -> Command:
    return BlankForm()


@form_verb("R[.precedence][.area]", "route the displayed event", OPERATORS, keeps=True)
def _route(fields: Fields) -> Command:
    first = fields.optional()
    if first[:1].isalpha() and fields.finished:
        return Route(None, first)
    return Route(fields.precedence(first), fields.name("AREA", required=False))


@verb("Q[.event]", "call up the next queued event", OPERATORS, keys=(Key.QUEUE,))
def _call_up(fields: Fields) -> Command:
    return CallUp(fields.event(required=False))


@verb("EN.event", "display an event", EVERYONE)
def _display(fields: Fields) -> Command:
    return Display(fields.event())


@verb("ER.unit", "display a unit's event", EVERYONE)
def _display_by_unit(fields: Fields) -> Command:
    return DisplayByUnit(fields.name("UNIT"))


@verb("CN.case number", "display a case's event, or list its events", OPERATORS)
def _display_case(fields: Fields) -> Command:
    return DisplayCase(whole_number(fields.matching("CASE NUMBER", WHOLE_NUMBER)))


@form_verb("UP[.precedence]", "save edits and remarks", EVERYONE, keeps=True, of_event=True)
def _update(fields: Fields) -> Command:
    return Update(fields.precedence(fields.optional()))


@event_verb(
    "N.[unit or event].text",
    "add a remark, and leave the display as it is",
    EVERYONE,
    of_event=True,
)
def _note(fields: Fields) -> Command:
    return Note(fields.unit_or_event(required=False), fields.rest() or fields.wrong("TEXT MISSING"))


@form_verb("CA", "close the displayed event as cancelled", OPERATORS, aliases=("CANC",))
def _cancel(fields: Fields) -> Command:
    return Close("cancelled")


@form_verb("DU[.event that stays]", "close it as a duplicate", OPERATORS, aliases=("DUPL",))
def _duplicate(fields: Fields) -> Command:
    return Close("duplicate", fields.event(required=False))


@form_verb("IN", "close it as information only", OPERATORS, aliases=("INFO",))
def _information(fields: Fields) -> Command:
    return Close("information")


@form_verb(
    "RP.MIR code[ and disposition]", "file it as a telephone report, with a case number", OPERATORS
)
def _take_report(fields: Fields) -> Command:
    code = fields.matching("MIR CODE", "[0-9]{3}( ?[A-Z])?")
    return TakeReport(code[:3], code[3:].strip() or "C")


@event_verb("RO[.event]", "reopen a closed event", DISPATCHERS)
def _reopen(fields: Fields) -> Command:
    return Reopen(fields.event(required=False))
