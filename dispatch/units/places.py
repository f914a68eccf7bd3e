"""The shapes in which a unit's row says where it is."""

from typing import Literal, TypedDict

from agency.journal.record import Stamp

Source = Literal["location", "fix", "event"]
#: As the place of a backup's destination, it means the event's own address.
NOWHERE = {"text": "", "lat": None, "lon": None, "typed": ""}


class Sighting(TypedDict):
    source: Source
    text: str
    at: Stamp
    lat: float | None
    lon: float | None
    #: What to type in LOC to send cars there. Empty for a fix that has no name yet.
    loc: str
    #: False where the unit may well be somewhere else: a rough fix, or an event not yet reached.
    sure: bool


class OwnLocation(TypedDict):
    """Where a unit said that it is, apart from its event."""

    text: str
    at: Stamp
    lat: float | None
    lon: float | None
    typed: str


class Destination(OwnLocation):
    """Where a unit is going, if that is not its event's address."""

    #: The unit that it is backing up. Empty on a transport.
    backing: str
    #: At the start of a transport, as typed. Empty if it was not given.
    odometer: str
