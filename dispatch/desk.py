"""What a handler is given, and what it gives back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeVar

from agency.actors import Actor
from agency.errors import Denied, refuse
from agency.journal import Outcome
from agency.models import Role
from complaints.form import MAX_FIELD, Edit
from complaints.models import Event
from complaints.queries import event_numbered, possible_duplicates
from dispatch.language.grammar import Command

Show = Literal["", "event", "form", "events", "units", "lines"]


def is_assigned(serial: str, event: Event) -> bool:
    """Whether the officer's unit is on the event now."""
    return event.assignments.filter(ended_at=None, unit__officers__contains=[serial]).exists()


@dataclass(frozen=True)
class Desk:
    """The operator, and what is on that half of the screen."""

    actor: Actor
    number: str
    edit: Edit

    def displayed(self) -> Event | None:
        """The displayed event, or None for a new form."""
        return self.event(self.number) if self.number else None

    def named_or_displayed(self, number: str) -> Event:
        return self.event(number or self.number or refuse("NO EVENT IS DISPLAYED"))

    def event(self, number: str) -> Event:
        event = event_numbered(number)
        if self.actor.role == Role.OFFICER and not is_assigned(self.actor.serial, event):
            raise Denied(f"EVENT {event} IS NOT YOUR UNIT'S")
        return event


@dataclass(frozen=True)
class Reply:
    message: str
    event: Event | None = None
    show: Show = ""
    #: Whether the form that came with the command was stored.
    saved: bool = False
    events: Sequence[Event] = ()
    units: Sequence[Mapping[str, Any]] = ()
    lines: Sequence[str] = ()
    duplicates: Sequence[str] = ()
    #: The lines tell of a hit.
    hit: bool = False

    @classmethod
    def of(cls, outcome: Outcome, **more: Any) -> "Reply":
        event = outcome.subject if isinstance(outcome.subject, Event) else None
        return cls(outcome.message, event, **{"lines": outcome.lines} | more)


@dataclass(frozen=True)
class Handler:
    run: Callable[[Desk, Any], Reply]
    #: Runs under the write lock, and leaves a receipt.
    writes: bool
    #: The user must hold an area. An officer needs a unit instead.
    seated: bool
    #: Slow work that can be done before the lock. It may replace the desk.
    prepare: Callable[[Desk, Any], Desk] | None


HANDLERS: dict[type[Command], Handler] = {}
Typed = TypeVar("Typed", bound=Command)


def handles(
    command: type[Typed],
    *,
    writes: bool = True,
    seated: bool = True,
    prepare: Callable[[Desk, Typed], Desk] | None = None,
) -> Callable[[Callable[[Desk, Typed], Reply]], Callable[[Desk, Typed], Reply]]:
    def register(run: Callable[[Desk, Typed], Reply]) -> Callable[[Desk, Typed], Reply]:
        HANDLERS[command] = Handler(run, writes, seated, prepare)
        return run

    return register


def locate_form(desk: Desk, command: Command) -> Desk:
    """Search the geofile now, so that the action finds the verdict waiting."""
    if desk.edit.moves:
        event = Event.objects.filter(pk=desk.number).first() if desk.number else None
        desk.edit.locate(event.form if event else {})
    return desk


def at_place(desk: Desk, place: str, **fields: str) -> Desk:
    """The place stands in for the form, which the command leaves on the screen untouched."""
    if len(place) > MAX_FIELD:
        refuse(f"THE PLACE IS OVER {MAX_FIELD} CHARACTERS")
    edit = Edit.of({"LOC": place} | fields if place else {})
    edit.locate({})
    return replace(desk, edit=edit)


def duplicates_of(event: Event) -> list[str]:
    return possible_duplicates(event.location, event.loc, event.number)
