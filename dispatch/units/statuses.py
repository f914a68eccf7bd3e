"""The table of unit statuses. The verbs, the rules, every screen and OpenAPI read it.

A new status needs a name in `Status`, a row in `STATUSES`, and `cadweb makemigrations`.
"""

from dataclasses import dataclass
from typing import Literal

from django.db.models import TextChoices

#: The colors of the browser's theme.css.
Color = Literal["green", "amber", "blue", "violet", "teal", "orange", "red", "muted"]
UNITS_ONLY = "unit[.unit]"


class Status(TextChoices):
    """Menus, the car's buttons and the monitor's columns come in this order."""

    AVAILABLE = "available"
    DISPATCHED = "dispatched"
    ENROUTE = "enroute", "En route"
    STAGED = "staged"
    AT_SCENE = "at_scene", "At scene"
    INVESTIGATING = "investigating"
    TRANSPORTING = "transporting"
    AT_DESTINATION = "at_destination", "At destination"
    TO_STATION = "to_station", "To station"
    OUT = "out", "Out of service"


@dataclass(frozen=True)
class StatusRow:
    #: It marks the unit on a screen, and is the verb that reports the status.
    letter: str
    color: Color
    #: The heading on the status monitor. Statuses may share one.
    column: str
    #: The verb's line in the help, and the word that its answer starts with.
    help: str = ""
    answer: str = ""
    #: The verb's fields. Any others need a reader, declared with `syntax.status_verb`.
    fields: str = UNITS_ONLY
    #: Who may report it: a unit that is on an event, and one that is not.
    on_event: bool = False
    off_event: bool = False
    #: The unit is heading for its event.
    on_the_way: bool = False
    #: It counts as arriving at the event.
    arrival: bool = False
    #: The unit has left, so its event no longer says where it is.
    away: bool = False
    #: The car's large buttons. "clear" ends the event; every other status is one tap further.
    likely: tuple[str, ...] = (Status.INVESTIGATING, Status.TRANSPORTING, "clear")

    @property
    def reported(self) -> bool:
        return self.on_event or self.off_event


# A button keeps its place from one status to the next.
_ON_THE_WAY = (Status.ENROUTE, Status.STAGED, Status.AT_SCENE)
_AFTERWARD = (Status.TO_STATION, Status.TRANSPORTING, "clear")

STATUSES = {
    Status.AVAILABLE: StatusRow(
        "AV", "green", "AVAILABLE", "units are back in service", "AVAILABLE", off_event=True
    ),
    Status.DISPATCHED: StatusRow("D", "amber", "ENROUTE", on_the_way=True, likely=_ON_THE_WAY),
    Status.ENROUTE: StatusRow(
        "E",
        "blue",
        "ENROUTE",
        "units are en route",
        "ENROUTE",
        on_event=True,
        on_the_way=True,
        likely=_ON_THE_WAY,
    ),
    Status.STAGED: StatusRow(
        "SG",
        "amber",
        "ENROUTE",
        "the unit is waiting short of the scene",
        "STAGED",
        fields="unit[.place]",
        on_event=True,
        away=True,
        likely=_ON_THE_WAY,
    ),
    Status.AT_SCENE: StatusRow(
        "A", "violet", "AT SCENE", "units have arrived", "ARRIVED", on_event=True, arrival=True
    ),
    Status.INVESTIGATING: StatusRow(
        "I",
        "teal",
        "INVESTIGATING",
        "units are investigating",
        "INVESTIGATING",
        on_event=True,
        arrival=True,
    ),
    Status.TRANSPORTING: StatusRow(
        "TR",
        "orange",
        "TO STATION",
        "the unit is taking someone to a place",
        "TRANSPORTING",
        fields="unit.place[.odometer]",
        on_event=True,
        away=True,
        likely=(Status.AT_DESTINATION, Status.TRANSPORTING),
    ),
    Status.AT_DESTINATION: StatusRow(
        "TA",
        "orange",
        "TO STATION",
        "the unit has arrived there",
        "AT DESTINATION",
        fields="unit[.odometer]",
        on_event=True,
        away=True,
        likely=_AFTERWARD,
    ),
    Status.TO_STATION: StatusRow(
        "T",
        "orange",
        "TO STATION",
        "units are going to the station",
        "TO STATION",
        on_event=True,
        off_event=True,
        away=True,
        likely=_AFTERWARD,
    ),
    Status.OUT: StatusRow(
        "O", "muted", "OUT", "units are out of service", "OUT OF SERVICE", off_event=True
    ),
}

#: The width of a column that holds a status.
LONGEST_STATUS = max(len(status) for status in Status)
