"""The one filter that decides who may read an event, and what each reader sees of it."""

import re
from collections.abc import Mapping
from functools import cached_property

from agency.actors import OPERATORS, Actor
from agency.areas.queries import worked_from
from agency.models import Role
from complaints.form import CALLER_FIELDS, DESCRIPTION_FIELDS
from complaints.models import Event
from dispatch.audience import Audience
from dispatch.history.steps import Line, Secret
from dispatch.messages.models import Message
from dispatch.units.queries import as_crew_of, unit_of

#: The roles that may read any event.
READERS = (*OPERATORS, Role.RECORDS, Role.MANAGER)

#: The caller's fields, as the remark that announces a duplicate quotes them.
_QUOTED_CALLER = re.compile(
    rf"; (?:{'|'.join(CALLER_FIELDS)}) .*?(?=; (?:{'|'.join(DESCRIPTION_FIELDS)}) |\Z)", re.DOTALL
)
_TELEPHONE = re.compile(r"(?<![\w-])(?:\+?1[-. ]?)?(?:\(?\d{3}\)?[-. ]?)?\d{3}[-. ]?\d{4}(?!\d)")


class Reader:
    def __init__(self, actor: Actor) -> None:
        self.actor = actor
        self.audience = Audience.of(actor)
        self.sees_callers = self.audience.narrative or self.audience.role == Role.RECORDS

    def may_read(self, event: Event) -> bool:
        if self.actor.role == Role.OFFICER:
            return event.assignments.filter(unit__officers__contains=[self.actor.serial]).exists()
        return self.actor.has_role(*READERS)

    def form(self, form: Mapping[str, str]) -> dict[str, str]:
        hidden = () if self.sees_callers else CALLER_FIELDS
        return {name: text for name, text in form.items() if name not in hidden}

    def text(self, line: Line) -> str:
        """Empty if the reader gets no such line."""
        match line.secret:
            case None:
                return line.text
            case Secret.NARRATIVE if not self.sees_callers:
                return _TELEPHONE.sub("(NUMBER WITHHELD)", _QUOTED_CALLER.sub("", line.text))
            case Secret.NARRATIVE | Secret.CALLER:
                allowed = self.sees_callers
            case Secret.POLICE:
                allowed = self._police_text
            case Message() as message:
                allowed = self._may_open(message)
        return line.text if allowed else line.otherwise

    def _may_open(self, message: Message) -> bool:
        if message.police_only and not self._police_text:
            return False
        if self.audience.role == Role.SUPERVISOR:
            return True
        serial, unit = self.actor.serial, message.from_unit or message.to_unit
        if self.actor.role == Role.OFFICER:
            return bool(unit and serial in unit.officers)
        if self.actor.role not in OPERATORS:
            return False
        if message.from_unit is None:
            return serial == message.author
        return serial == message.read_by or message.to_area_id in self._areas

    @cached_property
    def _areas(self) -> list[str]:
        return worked_from(self.actor.seated().areas)

    @cached_property
    def _police_text(self) -> bool:
        unit = unit_of(self.actor.serial) if self.actor.role == Role.OFFICER else None
        return Audience.of(as_crew_of(self.actor, unit)).police_text
