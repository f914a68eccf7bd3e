from collections.abc import Callable, Collection
from typing import Annotated, Any, ClassVar, TypedDict

from django.db import models

from addressing.location import LocationJson
from agency.actors import Actor
from agency.journal.record import Json, Record, Stamp, open_record, stamp
from agency.models import Area, Dept, EventType, Tracked
from complaints.cases import models as _cases  # noqa: F401
from complaints.form import PLACE_FIELDS, PLAIN_FIELDS
from complaints.parties.rows import PartyState, listed, state_of

CRITICAL = 0
ON_VIEW_PRECEDENCE = 8
ADMIN_PRECEDENCE = 9
HIT = "HIT"
MOVED = "LOCATION CHANGED BY"
CHANGED = "CHANGED BY"
NEW_AT_THE_ADDRESS = "NEW LIST ENTRY"
REPORTED = "NOW REPORTED AS"
#: The news that stays in an alert until it is read, most pressing first.
LASTING_NEWS = (HIT, MOVED, NEW_AT_THE_ADDRESS, REPORTED, CHANGED)


class State(models.TextChoices):
    QUEUED = "queued"
    WAITING = "waiting"
    DISPATCHED = "dispatched"
    CLOSED = "closed"


class Kind(models.TextChoices):
    CALL = "call"
    ON_VIEW = "on_view", "On view"
    ADMIN = "admin", "Administrative"
    NO_UNIT = "no_unit", "Needing no unit"


class ClosedAs(models.TextChoices):
    CLEARED = "cleared"
    CANCELLED = "cancelled"
    DUPLICATE = "duplicate"
    INFORMATION = "information"
    #: By hand, during an outage. Its paper card has yet to be entered.
    HANDLED = "handled"


OPEN = models.Q(closed_at=None)


class EventState(TypedDict):
    number: str
    version: int
    state: Annotated[str, State]
    kind: Annotated[str, Kind]
    precedence: int
    area: str
    dept: str
    twin: str | None
    alarm_level: int
    beat: str
    type: str
    type_name: str
    hazard: bool
    form: dict[str, str]
    location: LocationJson
    lists_version: int
    origin: str
    taken_by: str
    alert: str
    warning: str
    held_for: str | None
    channel: str
    hits: list[str]
    people: list[PartyState]
    vehicles: list[PartyState]
    overdue: bool
    late: bool
    case_number: str | None
    closed_as: Annotated[str, ClosedAs] | None
    duplicate_of: str | None
    mir: str
    disposition: str
    opened_at: Stamp
    routed_at: Stamp
    seen_at: Stamp | None
    closed_at: Stamp | None


class Event(Tracked):
    number = models.CharField(primary_key=True, max_length=9, db_collation="C")
    version = models.PositiveIntegerField(default=1)
    #: The version at which each form field, and PREC, last changed after the event was made.
    field_versions = models.JSONField(default=dict)
    state = models.CharField(max_length=10, choices=State)
    kind = models.CharField(max_length=7, choices=Kind, default=Kind.CALL)
    precedence = models.PositiveSmallIntegerField()
    area = models.ForeignKey(Area, models.PROTECT, related_name="events", db_index=False)
    #: Why its dispatcher should look at it. Displaying it clears this.
    alert = models.TextField(blank=True)
    #: It has waited too long for a unit. A check starts its timer again.
    overdue = models.BooleanField(default=False)
    checked_at = models.DateTimeField(null=True)
    #: The call sign of the unit that it waits for. Any other may still be sent.
    held_for = models.CharField(max_length=10, blank=True, default="", db_default="")
    #: The radio channel on which it is worked.
    channel = models.CharField(max_length=20, blank=True, default="", db_default="")

    # Copied from the type table, so that the event reads the same after the table changes.
    type = models.CharField(max_length=12)
    type_name = models.CharField(max_length=60)
    hazard = models.BooleanField(default=False)

    dept = models.CharField(max_length=1, choices=Dept, default=Dept.POLICE)
    #: The other side's event of a combined call. Then `dept` is this one's side, and DPT reads C.
    twin = models.ForeignKey("self", models.PROTECT, null=True, related_name="+", db_index=False)
    #: The department that the type calls for and that has no event. Giving a DPT clears it.
    unnotified = models.CharField(max_length=1, choices=Dept, blank=True, default="", db_default="")
    alarm_level = models.PositiveSmallIntegerField(default=1)
    city = models.TextField(blank=True)
    beat = models.TextField(blank=True)
    #: The verdict on LOC, as the API gives it. LOC itself stays as it was typed.
    location = models.JSONField(default=dict)
    #: The geofile's key of the building, block or intersection; empty if unverified.
    site = models.TextField(blank=True)
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)
    #: The list elements that apply, each with the time of its last change. Never sent out.
    elements = models.JSONField(default=dict)
    #: Goes up whenever they change, which tells a console to ask for the text again.
    lists_version = models.PositiveIntegerField(default=0)
    #: What the hot list says of each plate or serial that the form or a remark names.
    hits = models.JSONField(default=dict, db_default={})
    #: Its people and vehicles, each a `complaints.parties.rows.Party`.
    parties = models.JSONField(default=list, db_default=[])

    # Each text field of the form has a column. Those that code reads by name are typed below.
    vars().update({name.lower(): models.TextField(blank=True) for name in PLAIN_FIELDS})
    loc: str
    xst: str
    veh: str
    susp: str
    wpn: str
    nam: str

    origin = models.CharField(max_length=10, blank=True)
    taken_by = models.CharField(max_length=10, blank=True)
    #: Entered after the fact, with its true times: from a paper card or a cut-off console.
    late = models.BooleanField(default=False, db_default=False)
    opened_at = models.DateTimeField()
    routed_at = models.DateTimeField(db_index=True)
    #: When it joined its present queue, which differs from `routed_at` once rerouted.
    queued_at = models.DateTimeField(null=True)
    seen_at = models.DateTimeField(null=True)
    closed_at = models.DateTimeField(null=True)

    closed_as = models.CharField(max_length=11, choices=ClosedAs, blank=True)
    duplicate_of = models.ForeignKey("self", models.PROTECT, null=True, related_name="duplicates")
    mir = models.CharField(max_length=3, blank=True)
    disposition = models.CharField(max_length=1, blank=True)
    primary_unit = models.CharField(max_length=10, blank=True)
    case_number = models.CharField(max_length=9, blank=True, db_collation="C")

    live = True
    restricted_fields = ("location", "elements", "hits", "parties")
    #: Told of each change to a stored event, with the changed columns as they were before. The
    #: layer above adds its own, so that no way of changing an event can leave its units uninformed.
    watchers: ClassVar[list[Callable[["Event", Json], None]]] = []
    _versioned_in: Record | None = None
    #: Its row of the type table, if this command has read it.
    type_row: EventType | None = None

    class Meta:
        indexes = (
            models.Index(fields=["area", "state"], condition=OPEN, name="open_events"),
            models.Index(fields=["site", "routed_at"], name="events_by_site"),
            models.Index(fields=["case_number"], name="events_by_case"),
            models.Index(fields=["closed_at"], name="events_by_close"),
            models.Index(
                fields=["opened_at"],
                condition=models.Q(s1__gt="") | models.Q(s2__gt=""),
                name="events_with_credit",
            ),
            models.Index(
                fields=["routed_at"],
                condition=models.Q(closed_as="handled"),
                name="events_awaiting_card",
            ),
        )
        constraints = (
            models.CheckConstraint(
                condition=(OPEN & models.Q(closed_as="") & ~models.Q(state=State.CLOSED))
                | (~OPEN & ~models.Q(closed_as="") & models.Q(state=State.CLOSED)),
                name="closed_events_say_when_and_how",
            ),
        )

    def __str__(self) -> str:
        return self.number[-4:]

    def save(self, *args: Any, **options: Any) -> None:
        if not self.needs_a_unit:
            self.overdue, self.held_for = False, ""
        before: Json = {}
        if self._state.adding:
            self._versioned_in = open_record.get()
        elif before := {name: self._loaded.get(name) for name in self.unsaved()}:
            self.touch()
        super().save(*args, **options)
        if before and open_record.get():
            for watcher in self.watchers:
                watcher(self, before)

    def touch(self, *fields: str) -> None:
        """Move to the next version, once an action, and date these fields to it."""
        record = open_record.get()
        if self._state.adding:
            return
        if record is None or self._versioned_in is not record:
            self.version += 1
            self._versioned_in = record
        self.field_versions = self.field_versions | dict.fromkeys(fields, self.version)

    def alert_to(self, news: str) -> None:
        """The latest news replaces the last, but never hides unread news of a lasting kind."""
        told = [*self.alert.split("; "), news]
        lasting = {kind: part for kind in LASTING_NEWS for part in told if part.startswith(kind)}
        self.alert = "; ".join(dict.fromkeys([*lasting.values(), news]))

    def alert_afresh(self) -> None:
        """Whoever gets the event next has read none of it, and must be warned again."""
        self.alert = HIT if self.hits else ""
        if self.warning:
            self.alert_to(self.warning)

    def alert_to_edit(self, actor: Actor, fields: Collection[str]) -> None:
        """Tell its dispatcher that someone else changed these fields or, with none, remarked."""
        if not actor.works(self.area):
            moved = any(name in PLACE_FIELDS for name in fields)
            what = MOVED if moved else CHANGED if fields else "REMARK FROM"
            unread = [part for part in self.alert.split("; ") if part.startswith(what)]
            earlier = [name for part in unread for name in part.partition(": ")[2].split()]
            fields = list(dict.fromkeys([*earlier, *fields]))
            # Names and not values, because a wall display gets the alert too.
            named = f": {' '.join(fields)}" if set(fields) - {"LOC"} else ""
            self.alert_to(f"{what} {actor.position or actor.serial}{named}")

    @property
    def warning(self) -> str:
        return f"{Dept(self.unnotified).label.upper()} NOT NOTIFIED" if self.unnotified else ""

    @property
    def is_open(self) -> bool:
        return self.state != State.CLOSED

    @property
    def needs_a_unit(self) -> bool:
        return self.state in (State.QUEUED, State.WAITING)

    @property
    def is_fire(self) -> bool:
        """By its DPT, its joint-powers city or, unless it has a twin, the area that works it."""
        if self.dept == Dept.FIRE or self.twin_id:
            return self.dept == Dept.FIRE
        return bool(self.location.get("city")) or self.area.dept == Dept.FIRE

    @property
    def place(self) -> str:
        """The verified label, else what was typed."""
        if self.location.get("status") != "verified":
            return self.loc
        apt = self.location.get("apt")
        return f"{self.location['label']} #{apt}" if apt else str(self.location["label"])

    @property
    def premise(self) -> str:
        """The name of the firm or place and the use of the structure, less what is said already."""
        name, use = self.location.get("place", ""), self.location.get("use", "")
        parts = (name != self.location.get("label") and name, f" {use} " not in f" {name} " and use)
        return ", ".join(part for part in parts if part)

    @property
    def marked_type(self) -> str:
        return f"{self.type}*" if self.hazard else self.type

    @property
    def form(self) -> dict[str, str]:
        plain = {name: getattr(self, name.lower()) for name in PLAIN_FIELDS}
        dept = Dept.COMBINED.value if self.twin_id else self.dept
        codes = {"BEAT": self.beat, "TYPE": self.marked_type, "DPT": dept, "CITY": self.city}
        return plain | codes

    def listed_parties(self, letter: str = "") -> list[PartyState]:
        """With their checks, which not everyone may see."""
        return [state_of(party) for party in listed(self.parties, letter)]

    def live_state(self) -> EventState:
        return {
            "number": self.number,
            "version": self.version,
            "state": self.state,
            "kind": self.kind,
            "precedence": self.precedence,
            "area": self.area_id,
            "dept": self.dept,
            "twin": self.twin_id,
            "alarm_level": self.alarm_level,
            "beat": self.beat,
            "type": self.type,
            "type_name": self.type_name,
            "hazard": self.hazard,
            "form": self.form,
            "location": self.location,
            "lists_version": self.lists_version,
            "origin": self.origin,
            "taken_by": self.taken_by,
            "alert": self.alert,
            "warning": self.warning,
            "held_for": self.held_for or None,
            "channel": self.channel,
            "hits": [self.hits[key] for key in sorted(self.hits)],
            "people": self.listed_parties("P"),
            "vehicles": self.listed_parties("V"),
            "overdue": self.overdue,
            "late": self.late,
            "case_number": self.case_number or None,
            "closed_as": self.closed_as or None,
            "duplicate_of": self.duplicate_of_id,
            "mir": self.mir,
            "disposition": self.disposition,
            "opened_at": stamp(self.opened_at),
            "routed_at": stamp(self.routed_at),
            "seen_at": stamp(self.seen_at),
            "closed_at": stamp(self.closed_at),
        }


class RemarkState(TypedDict):
    id: int
    event: str
    at: Stamp
    position: str
    author: str
    text: str
    late: bool


class Remark(Tracked):
    """One timed, signed line of narrative. Remarks are only ever added."""

    event = models.ForeignKey(Event, models.PROTECT, related_name="remarks")
    at = models.DateTimeField()
    position = models.CharField(max_length=10, blank=True)
    author = models.CharField(max_length=10, blank=True)
    text = models.TextField()
    #: It was added after the event had closed.
    late = models.BooleanField(default=False, db_default=False)

    live = True

    class Meta:
        ordering = ("id",)

    def __str__(self) -> str:
        return self.text

    def journal_subjects(self) -> list[str]:
        return [f"event:{self.event_id}"]

    def live_state(self) -> RemarkState:
        return {
            "id": self.pk,
            "event": self.event_id,
            "at": stamp(self.at),
            "position": self.position,
            "author": self.author,
            "text": self.text,
            "late": self.late,
        }


class Series(models.TextChoices):
    EVENT = "event"
    CASE = "case"


class Counter(models.Model):
    """The last serial given in a year. A row, because a sequence leaves gaps on rollback."""

    series = models.CharField(max_length=5, choices=Series)
    year = models.PositiveSmallIntegerField()
    last = models.PositiveIntegerField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=["series", "year"], name="one_counter"),)

    def __str__(self) -> str:
        return f"{self.series} {self.year}: {self.last}"


class HandBlock(Tracked):
    """Case serials that an area issues by hand in an outage. The sequence stops below them."""

    #: A name and no key, because the paper outlives a deleted area.
    area = models.CharField(max_length=10)
    year = models.PositiveSmallIntegerField()
    first = models.PositiveIntegerField()
    last = models.PositiveIntegerField()

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=["year", "first"], name="one_block_a_serial"),
        )

    def __str__(self) -> str:
        return f"{self.numbers[0]} TO {self.numbers[-1]}"

    @property
    def numbers(self) -> list[str]:
        return [spelled(self.year, serial) for serial in range(self.first, self.last + 1)]


def spelled(year: int, serial: int) -> str:
    return f"{year % 100:02}-{serial:06}"
