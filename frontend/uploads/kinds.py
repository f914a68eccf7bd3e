"""The imports that the upload page offers.

The importers themselves load GIS libraries, so the web process does not ask them. The worker
checks each importer's own roles again.
"""

from dataclasses import dataclass

from agency.actors import Actor
from agency.models import Role


@dataclass(frozen=True)
class Offer:
    name: str
    title: str
    about: str
    roles: tuple[Role, ...] = (Role.ADMIN,)
    #: Whether an import can remove what the file lacks.
    replaces: bool = True


OFFERS = (
    Offer("streets", "Streets", "Centerlines, with the number ranges of each side."),
    Offer("addresses", "Addresses", "One row a building or apartment."),
    Offer("zones", "Zones", "Polygons of beats, reporting districts and fire boxes."),
    Offer("places", "Places", "Names that callers use, such as CITY HALL."),
    Offer("aliases", "Aliases", "Other names for streets."),
    Offer("areas", "Areas", "Radio areas with their beats, and positions.", replaces=False),
    Offer("types", "Event types", "Your own types of call, with their precedence."),
    Offer("mir", "MIR codes", "The three-digit codes that a unit clears with."),
    Offer("dispositions", "Dispositions", "The letters that follow a MIR code."),
    Offer("runcards", "Run cards", "Each fire box's companies, for four alarms."),
    Offer("alarms", "Alarm sites", "The numbers that an alarm receiver sends, with addresses."),
    Offer("personnel", "Personnel", "Serials and names, with days off, skills and languages."),
    Offer("vehicles", "Vehicles", "Car numbers, with condition, plate and equipment."),
    Offer("roster", "Duty roster", "The units of each watch, with their officers and cars."),
    Offer("directory", "Telephone directory", "Tow, ambulance, interpreters and other agencies."),
    Offer("tows", "Tow companies", "The companies in the tow rotation, with their equipment."),
    Offer(
        "history",
        "Call history",
        "Another system's calls for service, for reports and planning.",
        (Role.ADMIN, Role.MANAGER),
    ),
    Offer(
        "lists",
        "List elements",
        "Warrants, alerts and hazards of your own department.",
        (Role.RECORDS,),
        replaces=False,
    ),
)


def offers_to(actor: Actor) -> dict[str, Offer]:
    return {offer.name: offer for offer in OFFERS if actor.has_role(*offer.roles)}
