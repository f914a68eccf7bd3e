from django.db import models


class Call(models.Model):
    """One narrow row for each event, and for each call in another system's history.

    Reports and planning read these, never the live tables' wide rows. Those of events are a copy
    that `reports.calls.mirror` keeps, and can make again.
    """

    id = models.BigAutoField(primary_key=True)
    number = models.TextField(db_collation="C")
    imported = models.BooleanField(default=False)

    #: When the form was opened.
    received = models.DateTimeField()
    routed = models.DateTimeField(null=True)
    #: The first unit's.
    dispatched = models.DateTimeField(null=True)
    arrived = models.DateTimeField(null=True)
    cleared = models.DateTimeField(null=True)
    #: Of `received`, in the agency's zone. Monday is weekday 1.
    day = models.DateField(db_index=True)
    weekday = models.PositiveSmallIntegerField()
    hour = models.PositiveSmallIntegerField()

    #: An event's kind and ending. History has only calls and on-view events, and no ending.
    kind = models.TextField(db_collation="C")
    closed_as = models.TextField(blank=True, db_collation="C")
    dept = models.TextField(blank=True, db_collation="C")
    type = models.TextField(blank=True, db_collation="C")
    #: Text, because another system's priorities are kept as they are.
    precedence = models.TextField(blank=True, db_collation="C")
    area = models.TextField(blank=True, db_collation="C")
    beat = models.TextField(blank=True, db_collation="C")
    rd = models.TextField(blank=True, db_collation="C")
    location = models.TextField(blank=True)
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)
    mir = models.TextField(blank=True, db_collation="C")
    disposition = models.TextField(blank=True, db_collation="C")
    case_number = models.TextField(blank=True, db_collation="C")
    taken_by = models.TextField(blank=True, db_collation="C")
    first_unit = models.TextField(blank=True, db_collation="C")
    #: How many units went, and their time from dispatch to clear. Null where it is not known.
    units = models.PositiveSmallIntegerField(null=True)
    unit_seconds = models.FloatField(null=True)
    #: Their call signs, in the order sent.
    unit_names = models.TextField(blank=True, db_default="")
    #: The later of a combined call's two events.
    second_side = models.BooleanField(db_default=False)

    class Meta:
        constraints = (
            models.UniqueConstraint(
                fields=["number"], condition=models.Q(imported=False), name="one_call_an_event"
            ),
            # Other systems start their numbers again each day or year.
            models.UniqueConstraint(
                fields=["number", "day"],
                condition=models.Q(imported=True),
                name="one_imported_call",
            ),
        )

    def __str__(self) -> str:
        return self.number


class Stint(models.Model):
    """One unit's time on one event, with what the reports filter by. The mirror keeps it."""

    #: The assignment's.
    id = models.BigIntegerField(primary_key=True)
    tour = models.BigIntegerField(db_index=True)
    started = models.DateTimeField()
    arrived = models.DateTimeField(null=True)
    ended = models.DateTimeField(null=True, db_index=True)
    #: Of `started`, in the agency's zone.
    day = models.DateField(db_index=True)
    hour = models.PositiveSmallIntegerField()
    #: call, on_view, stop or downtime.
    work = models.TextField(db_collation="C")
    #: primary if the event kept its codes, backup if it cleared otherwise, freed, or open.
    role = models.TextField(db_collation="C")

    # The unit's own.
    unit = models.TextField(db_collation="C")
    dept = models.TextField(db_collation="C")
    mir = models.TextField(blank=True, db_collation="C")
    disposition = models.TextField(blank=True, db_collation="C")

    # The event's.
    number = models.TextField(db_collation="C")
    type = models.TextField(db_collation="C")
    precedence = models.TextField(db_collation="C")
    area = models.TextField(db_collation="C")
    beat = models.TextField(blank=True, db_collation="C")
    rd = models.TextField(blank=True, db_collation="C")

    def __str__(self) -> str:
        return f"{self.unit} on {self.number}"


class CommandCount(models.Model):
    """A user's journal entries in one hour. The journal itself is too wide to count each time."""

    pk = models.CompositePrimaryKey("day", "hour", "actor")
    day = models.DateField()
    hour = models.PositiveSmallIntegerField()
    actor = models.TextField(db_collation="C")
    commands = models.PositiveIntegerField()
    dispatches = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"{self.actor} {self.day} {self.hour}"


class Mirror(models.Model):
    """One row: the journal entry and the time zone that the calls are true to."""

    seq = models.BigIntegerField()
    time_zone = models.TextField()

    def __str__(self) -> str:
        return f"{self.seq} {self.time_zone}"
