"""Noticing a hot-listed plate or serial in what is typed on an event."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from functools import reduce
from operator import or_

from django.db.models import Q

from agency.alerts.actions import raise_alert
from complaints.fields import FORM_FIELDS
from complaints.models import HIT, Event, Remark
from complaints.parties.rows import hot_texts
from complaints.queries import open_events, remarks_of

SEARCHED_FIELDS = tuple(name for name, row in FORM_FIELDS.items() if row.plates)
#: Outside VEH, a shorter plate would match ordinary words.
SHORTEST_IN_PROSE = 4
#: A plate may be typed in this many pieces, as in 7 HOT 777.
MOST_PIECES = 4
LONGEST_KEY = 30

#: Each takes possible keys, and returns a line for each entry that has one. The hot list and
#: the lookouts belong to the layer above, which adds them here.
hot_lists: list[Callable[[Collection[str]], dict[str, str]]] = []


def keys_in(texts: Mapping[str, str]) -> set[str]:
    """Every run of letters and digits in these fields that could be a plate or a serial."""
    keys = set()
    for name in SEARCHED_FIELDS:
        words = re.findall("[A-Z0-9]+", texts.get(name, "").upper())
        shortest = 1 if name == "VEH" else SHORTEST_IN_PROSE
        for start in range(len(words)):
            runs = ("".join(words[start : start + n + 1]) for n in range(MOST_PIECES))
            keys |= {key for key in runs if shortest <= len(key) <= LONGEST_KEY}
    return keys


def as_read(key: str) -> str:
    """Nobody who reads a plate or a serial can tell the letter O from a zero."""
    return key.replace("O", "0")


def open_events_naming(key: str) -> list[Event]:
    """The database finds those that hold its characters in a row, which leaves few to look into."""
    pattern = r"\W*".join("[0O]" if char == "0" else char for char in as_read(key))
    texts: dict[str, list[dict[str, str]]] = defaultdict(list)
    columns = [name.lower() for name in SEARCHED_FIELDS if name != "RE"]
    in_form = reduce(or_, (Q(**{f"{column}__iregex": pattern}) for column in columns))
    for event in open_events().filter(in_form):
        texts[event.number].append(event.form)
    for number, parties in open_events().exclude(parties=[]).values_list("pk", "parties"):
        texts[number] += hot_texts(parties)
    for remark in Remark.objects.filter(event__in=open_events(), text__iregex=pattern):
        texts[remark.event_id].append({"RE": remark.text})
    numbers = [
        number
        for number, found in texts.items()
        if any(as_read(key) in map(as_read, keys_in(one)) for one in found)
    ]
    return list(Event.objects.filter(pk__in=numbers).order_by("number"))


def find_hits(texts: Mapping[str, str]) -> dict[str, str]:
    return _look_up(keys_in(texts))


def _look_up(keys: set[str]) -> dict[str, str]:
    return {entry: line for find in hot_lists if keys for entry, line in find(keys).items()}


def add_hits(event: Event, hits: Mapping[str, str], *, alert: bool = True) -> list[str]:
    """Put hits on an event that is about to be saved. Returns those that it did not have."""
    fresh = [line for entry, line in hits.items() if entry not in event.hits]
    event.hits = {**hits, **event.hits}
    if fresh and alert:
        event.alert_to(HIT)
    return fresh


def drop_hit(entry: str) -> None:
    """Take an entry that is no longer wanted off every open event."""
    for event in open_events().filter(hits__has_key=entry):
        event.hits = {other: line for other, line in event.hits.items() if other != entry}
        if not event.hits:
            event.alert = event.alert.removeprefix(HIT).removeprefix("; ")
        event.save()


def search_hot_list(event: Event) -> None:
    """Set the hits of an event that is coming back to the board from the list as it stands."""
    texts = [event.form, *({"RE": remark.text} for remark in remarks_of(event.number))]
    texts += hot_texts(event.parties)
    hits = _look_up({key for one in texts for key in keys_in(one)})
    event.hits = {entry: line for entry, line in event.hits.items() if entry in hits}
    report_hits(event, add_hits(event, hits))


def report_hits(event: Event, lines: Collection[str]) -> None:
    """A police supervisor hears of each, since the event's own operator may not read the text."""
    for line in lines:
        raise_alert(f"HIT ON EVENT {event}: {line}", police_only=True)
