"""Verification passes over a town that the geofile cannot check, but a flag must not."""

from addressing.location import Location
from addressing.models import Address, Segment
from addressing.rules.entry import read_entry
from addressing.rules.words import words_of


def geofile_towns() -> set[str]:
    towns = set(Address.objects.values_list("town", flat=True).distinct())
    for side in ("left__town", "right__town"):
        towns |= set(Segment.objects.values_list(side, flat=True).distinct())
    return {str(town) for town in towns if town}


def written_town(address: str) -> str:
    readings = read_entry(address).readings
    sure = (r.town for r in readings if r.town and r.number is not None and not r.guessed_town)
    return " ".join(words_of(next(sure, "")))


def unchecked_town(address: str, location: Location) -> str:
    """The town in an address, if the geofile cannot say whether it is one of the agency's."""
    if location.town or not (town := written_town(address)):
        return ""
    known = geofile_towns()
    return town if town not in known and (location.verified or not known) else ""
