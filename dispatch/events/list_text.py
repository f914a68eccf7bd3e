"""An event's list text: who gets it, and the journal's note that they did."""

from addressing.lists.kinds import STAGE_FOR_POLICE
from addressing.lists.models import Attachment, Element
from addressing.lists.reading import full_text, note_read
from addressing.lists.search import elements_at, may_see
from agency.actors import DISPATCHERS, Actor
from agency.journal.record import Json
from agency.models import Role
from complaints.models import Event
from dispatch.desk import is_assigned


def may_read(actor: Actor, event: Event) -> bool:
    """Only while it is open: a closed event must not be a way to look into any address."""
    if not event.is_open:
        return False
    if actor.role == Role.OFFICER:
        return is_assigned(actor.serial, event)
    return actor.role in DISPATCHERS


def read_lists(actor: Actor, event: Event) -> list[Json]:
    elements = _elements(actor, event)
    readable = [element for element in elements if may_see(actor.dept, element.list.flag)]
    note_read(actor, readable, how="event", event=event.number)
    texts = full_text(readable)
    if any(element.list.flag == "C" for element in elements if element not in readable):
        texts.insert(0, {"kind": "advice", "flag": "", "list": STAGE_FOR_POLICE})
    return [text | {"event": event.number} for text in texts]


def read_attachment(actor: Actor, event: Event, key: int) -> Attachment | None:
    readable = [e for e in _elements(actor, event) if may_see(actor.dept, e.list.flag)]
    found = Attachment.objects.filter(pk=key, element__in=readable, removed=False).first()
    if found:
        note_read(actor, [found.element], how="attachment", event=event.number)
    return found


def _elements(actor: Actor, event: Event) -> list[Element]:
    return elements_at(event.location) if event.elements and may_read(actor, event) else []
