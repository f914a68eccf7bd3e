import re

from django.db.models import QuerySet

from agency.errors import BadInput, refuse
from agency.journal import note, writing
from complaints.models import Event
from complaints.queries import earlier_events
from complaints.telephones import calls_from
from dispatch.desk import Desk, Reply, at_place, handles
from dispatch.events.search import MOST_FOUND, SHORTEST_WORD, find_events
from dispatch.history.readers import Reader
from dispatch.history.syntax import History
from dispatch.history.units import events_worked, tours_of, unit_history

#: Nothing but a telephone number, and perhaps its extension.
TELEPHONE = re.compile(r"(?:[-.+()/ ]*[0-9]){7,15}(?:,? *(?:X|EXT\.?|#) *[0-9]+)?")
#: The search holds one of the threads that run commands.
PATIENCE_SECONDS = 2


@handles(History, writes=False)
def _history(desk: Desk, command: History) -> Reply:
    about = command.about
    if tours := tours_of(about):
        events, lines = events_worked(tours, MOST_FOUND), unit_history(tours, Reader(desk.actor))
        reply = Reply(f"{about}: {_found(events)}", show="events", events=events, lines=lines)
    elif TELEPHONE.fullmatch(about):
        reply = _newest(f"FROM {about}", calls_from(about, None))
    else:
        reply = _at(desk, about)
    with writing(desk.actor, "read_history"):
        note("events", "history", text=about)
    return reply


def _at(desk: Desk, place: str) -> Reply:
    location = at_place(desk, place).edit.locate({})
    if location.verified:
        return _newest(f"AT {location.label}", earlier_events(location.site, None))
    if sum(map(str.isalnum, place)) < SHORTEST_WORD:
        refuse(f"{place} IS NO PLACE, TELEPHONE NUMBER OR UNIT")
    try:
        events = find_events(place.replace(" ", ""), "address", seconds=PATIENCE_SECONDS)
    except BadInput:
        refuse(f"{place} IS NOT VERIFIED, AND TOO MANY EVENTS MENTION IT: GIVE MORE OF IT")
    choices = [f"TRY HI.{choice}" for choice in location.suggestions]
    message = f"{place} IS NOT VERIFIED. BY ITS TEXT ALONE: {_found(events)}"
    return Reply(message, show="events", events=events, lines=choices)


def _newest(heading: str, events: QuerySet[Event]) -> Reply:
    shown = list(events[:MOST_FOUND])
    total = events.count() if len(shown) == MOST_FOUND else len(shown)
    more = f" OF {total}" if total > len(shown) else ""
    return Reply(f"{heading}: {_found(shown)}{more}", show="events", events=shown)


def _found(events: list[Event]) -> str:
    if len(events) == MOST_FOUND:
        return f"THE NEWEST {MOST_FOUND} EVENTS"
    return f"{len(events) or 'NO'} EVENT{'' if len(events) == 1 else 'S'}"
