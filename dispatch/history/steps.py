"""Journal entries, put in the form that a timeline is told from."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum, auto
from typing import Any, NamedTuple

import orjson
from django.db.models import Q

from agency.journal.record import Json
from agency.models import JournalEntry, User
from dispatch.messages.models import Message


class Secret(Enum):
    """What a line holds that not every reader may see."""

    CALLER = auto()
    POLICE = auto()
    #: Free text, which may quote a caller's details.
    NARRATIVE = auto()


class Line(NamedTuple):
    kind: str
    text: str
    #: A message stands for itself: its text is for its two ends.
    secret: Secret | Message | None = None
    #: What the others read in its place. If this is empty, they get no line.
    otherwise: str = ""
    #: These two are the journal entry's, unless they are given.
    at: datetime | None = None
    who: str | None = None


@dataclass
class Step:
    """One journal entry. `added` and `changed` are by the kind of row, and then by its key."""

    seq: int
    at: datetime
    who: str
    added: dict[str, dict[str, Json]] = field(default_factory=dict)
    #: Each column's value before the action and after it.
    changed: dict[str, dict[str, dict[str, list[Any]]]] = field(default_factory=dict)
    notes: list[tuple[str, str, Json]] = field(default_factory=list)

    def take(self, change: Json) -> None:
        kind, key = change["kind"], change["key"]
        if "noted" in change:
            self.notes.append((kind, key, change["noted"]))
        elif "added" in change:
            self.added.setdefault(kind, {})[key] = change["added"]
        elif "changed" in change:
            # An action may save a row several times, and only the net change happened.
            columns = self.changed.setdefault(kind, {}).setdefault(key, {})
            for name, (old, new) in change["changed"].items():
                first = columns.pop(name, [old])[0]
                if first != new:
                    columns[name] = [first, new]

    def new(self, kind: str) -> dict[str, Json]:
        return self.added.get(kind, {})

    def edits(self, kind: str) -> dict[str, dict[str, list[Any]]]:
        return self.changed.get(kind, {})

    def noted(self, kind: str, key: str) -> Iterator[Json]:
        return (facts for one, other, facts in self.notes if (one, other) == (kind, key))


def signed(position: str, serial: str) -> str:
    return "/".join(filter(None, (position, serial)))


def moment(value: str | datetime) -> datetime:
    return datetime.fromisoformat(value) if isinstance(value, str) else value


def read_steps(wanted: Q) -> list[Step]:
    # Sorted here, because ORDER BY tempts the planner to walk the whole journal.
    entries = JournalEntry.objects.filter(wanted)
    rows = sorted(entries.values_list("seq", "at", "actor", "position", "body"))
    serials = _serials({row[2] for row in rows})
    steps = []
    for seq, at, actor, position, body in rows:
        step = Step(seq, at, signed(position, serials.get(actor) or actor.strip("()").upper()))
        for change in orjson.loads(body)["changes"]:
            step.take(change)
        steps.append(step)
    return steps


def _serials(names: Iterable[str]) -> dict[str, str]:
    return dict(User.objects.filter(username__in=names).values_list("username", "serial"))
