from django.db import models

from agency.database import sql
from agency.journal.record import Json
from complaints.models import Event

#: The text columns of an event that the search reads.
SEARCHED = ("loc", "nam", "phn", "adr", "see", "veh", "susp", "wpn")


class FormerForm(models.Model):
    """What an event said before a change, for the search. The journal is the record of it.

    Its columns are named as the event's are, so that one piece of SQL searches both.
    """

    event = models.ForeignKey(Event, models.CASCADE, related_name="+")
    #: Only the verdict's `label` and `place`.
    location = models.JSONField()
    vars().update({name: models.TextField(blank=True) for name in SEARCHED})

    def __str__(self) -> str:
        return f"{self.event_id} as it was"


def keep_former_form(event: Event, before: Json) -> None:
    """Called for every change to an event. Filling an empty field loses no words."""
    old, new = (
        {name: location.get(name, "") for name in ("label", "place")}
        for location in (before.get("location") or event.location, event.location)
    )
    if old != new or any(before.get(name) for name in SEARCHED):
        said = {name: before.get(name, getattr(event, name)) or "" for name in SEARCHED}
        sql.insert(FormerForm(event=event, location=old, **said))
