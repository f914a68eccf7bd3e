from functools import cached_property
from typing import Annotated, TypedDict

from django.contrib.postgres.fields import ArrayField
from django.db import models

from agency.database.sql import compiled
from agency.journal.record import Stamp, stamp
from agency.models import Area, Dept, Tracked
from complaints.models import Event
from dispatch.units.places import Destination, OwnLocation, Sighting
from dispatch.units.statuses import LONGEST_STATUS
from dispatch.units.statuses import Status as Status


class Ending(models.TextChoices):
    CLEARED = "cleared"
    BACKUP = "backup"
    FREED = "freed"
    #: Its crew changed, and the new crew has an assignment of its own.
    RELIEVED = "relieved"


class UnitState(TypedDict):
    id: str
    area: str
    dept: str
    officers: list[str]
    car: str
    comment: str
    beats: list[str]
    equipment: list[str]
    unlisted: list[str]
    status: Annotated[str, Status]
    status_at: Stamp
    overdue: bool
    emergency_at: Stamp | None
    in_trouble: bool
    trouble_at: Stamp | None
    last_known: list[Sighting]
    help_event: str | None
    location: OwnLocation | None
    destination: Destination | None
    channel: str
    logged_on_at: Stamp
    logged_on_by: str


class Unit(Tracked):
    """One tour of duty under a call sign. The row stays after log-off, for the reports."""

    name = models.CharField(max_length=10)
    area = models.ForeignKey(Area, models.PROTECT, related_name="units", db_index=False)
    dept = models.CharField(max_length=1, choices=Dept, default=Dept.POLICE)
    officers = ArrayField(models.CharField(max_length=10))
    car = models.CharField(max_length=20, blank=True)
    comment = models.TextField(blank=True)
    #: The beats that it patrols, and what it carries, in capitals. Recommendations use both.
    beats = ArrayField(models.CharField(max_length=20), default=list)
    equipment = ArrayField(models.CharField(max_length=20), default=list)
    #: The serials and car that the reference files lacked at log-on.
    unlisted = ArrayField(models.CharField(max_length=20), default=list)
    status = models.CharField(max_length=LONGEST_STATUS, choices=Status, default=Status.AVAILABLE)
    status_at = models.DateTimeField()
    #: It has been too long in its status. A check starts its timer again.
    overdue = models.BooleanField(default=False)
    checked_at = models.DateTimeField(null=True)
    #: When its emergency button was pressed, until a dispatcher acknowledges it.
    emergency_at = models.DateTimeField(null=True)
    #: When it was first pressed, until a dispatcher says that the emergency is over.
    trouble_at = models.DateTimeField(null=True)
    #: While it is in trouble: each place where it was last known to be, likeliest first.
    last_known = models.JSONField(default=list, db_default=[])
    #: The event that its button opened, so that cars could be sent to it.
    help_event = models.ForeignKey(
        Event, models.PROTECT, null=True, related_name="+", db_index=False
    )
    #: Where it said that it is, apart from its event: `text`, `at`, `lat` and `lon`, or empty.
    location = models.JSONField(default=dict, db_default={})
    #: Where it is going on a transport or as a backup, or empty.
    destination = models.JSONField(default=dict, db_default={})
    channel = models.CharField(max_length=20, blank=True, default="", db_default="")
    #: What has changed in its job, until the officer taps it.
    changes = models.JSONField(default=list, db_default=[])
    logged_on_at = models.DateTimeField(db_index=True)
    logged_on_by = models.CharField(max_length=10, blank=True)
    logged_off_at = models.DateTimeField(null=True)

    live = True

    class Meta:
        indexes = (
            models.Index(fields=["id"], condition=~models.Q(trouble_at=None), name="in_trouble"),
            models.Index(fields=["name", "logged_on_at"], name="tours_by_name"),
        )
        constraints = (
            models.UniqueConstraint(
                fields=["name"], condition=models.Q(logged_off_at=None), name="one_tour_a_unit"
            ),
        )

    def __str__(self) -> str:
        return self.name

    @property
    def journal_key(self) -> str:
        return self.name

    def journal_subjects(self) -> list[str]:
        """An emergency and a place of its own are part of the story of the unit's event too."""
        on = vars(self).get("open_assignment")
        events = filter(None, (on and on.event_id, self.help_event_id))
        return [f"unit:{self.name}", *(f"event:{number}" for number in events)]

    @cached_property
    def open_assignment(self) -> "Assignment | None":
        return _open_assignments.first(self.pk)

    def live_state(self) -> UnitState | None:
        return None if self.logged_off_at else self.state()

    def state(self) -> UnitState:
        return {
            "id": self.name,
            "area": self.area_id,
            "dept": self.dept,
            "officers": self.officers,
            "car": self.car,
            "comment": self.comment,
            "beats": self.beats,
            "equipment": self.equipment,
            "unlisted": self.unlisted,
            "status": self.status,
            "status_at": stamp(self.status_at),
            "overdue": self.overdue,
            "emergency_at": stamp(self.emergency_at),
            "in_trouble": bool(self.trouble_at),
            "trouble_at": stamp(self.trouble_at),
            "last_known": self.last_known,
            "help_event": self.help_event_id,
            "location": self.location or None,
            "destination": self.destination or None,
            "channel": self.channel,
            "logged_on_at": stamp(self.logged_on_at),
            "logged_on_by": self.logged_on_by,
        }


class AssignmentState(TypedDict):
    id: int
    event: str
    unit: str
    dispatched_at: Stamp
    enroute_at: Stamp | None
    arrived_at: Stamp | None
    ended_at: Stamp | None
    ending: Annotated[str, "cleared, backup, freed or relieved, or empty until it ends"]
    mir: str
    disposition: str


class Assignment(Tracked):
    """One unit's time on one event."""

    event = models.ForeignKey(Event, models.PROTECT, related_name="assignments")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="assignments")
    unit_name = models.CharField(max_length=10)
    dispatched_at = models.DateTimeField()
    enroute_at = models.DateTimeField(null=True)
    arrived_at = models.DateTimeField(null=True)
    ended_at = models.DateTimeField(null=True)
    ending = models.CharField(max_length=8, choices=Ending, blank=True)
    mir = models.CharField(max_length=3, blank=True)
    disposition = models.CharField(max_length=1, blank=True)

    live = True

    class Meta:
        ordering = ("id",)
        constraints = (
            models.UniqueConstraint(
                fields=["unit"], condition=models.Q(ended_at=None), name="one_event_a_unit"
            ),
        )

    def __str__(self) -> str:
        return f"{self.unit_name} on {self.event_id}"

    def journal_subjects(self) -> list[str]:
        return [f"event:{self.event_id}", f"unit:{self.unit_name}"]

    def live_state(self) -> AssignmentState:
        return {
            "id": self.pk,
            "event": self.event_id,
            "unit": self.unit_name,
            "dispatched_at": stamp(self.dispatched_at),
            "enroute_at": stamp(self.enroute_at),
            "arrived_at": stamp(self.arrived_at),
            "ended_at": stamp(self.ended_at),
            "ending": self.ending,
            "mir": self.mir,
            "disposition": self.disposition,
        }


@compiled
def _open_assignments(unit: int) -> models.QuerySet[Assignment]:
    return Assignment.objects.filter(unit=unit, ended_at=None).select_related("event__area")
