"""Keeps an open event's flags true as the lists change under it."""

from collections.abc import Collection

from django.utils import timezone

from addressing.lists.models import Element
from addressing.lists.search import (
    building_of,
    elements_at,
    flags_of,
    is_searched,
    live_elements,
    may_see,
)
from agency.actors import Actor
from agency.journal import announce, writing
from agency.journal.record import stamp
from complaints.models import NEW_AT_THE_ADDRESS, Event
from complaints.queries import open_events

#: How many events are refreshed in one hold of the write lock.
BATCH = 2


def search_lists(event: Event) -> bool:
    """Set the flags from the lists as they stand. Returns whether its own side has news.

    It runs under the write lock, so no element can slip in between the search and the save.
    """
    elements = elements_at(event.location)
    found = _versions(elements)
    fresh = (e.list.flag for e in elements if event.elements.get(str(e.pk)) != found[str(e.pk)])
    # Fire hears of a hazard to officers, as STAGE FOR POLICE, and of no other police list.
    news = any(flag == "C" or may_see(event.dept, flag) for flag in fresh)
    if found != event.elements:
        event.elements, event.lists_version = found, event.lists_version + 1
    searched = {"flags": flags_of(elements), "lists_searched": is_searched(event.location)}
    event.location = event.location | searched
    return news


def refresh_flags(buildings: Collection[str]) -> None:
    sites = open_events().exclude(site="").values_list("number", "site")
    _refresh([number for number, site in sites if building_of(site) in buildings])


def refresh_stale_flags() -> None:
    """For what no one action saw: an import, an expiry, or a change in a list's rule."""
    events = list(open_events().exclude(site="").values_list("number", "location", "elements"))
    buildings = {building_of(location["site"]) for _, location, _ in events}
    live = live_elements(timezone.now()).filter(building__in=buildings)
    listed = set(live.values_list("building", flat=True))
    stale = [
        number
        for number, location, held in events
        if (held or building_of(location["site"]) in listed)
        and held != _versions(elements_at(location))
    ]
    for start in range(0, len(stale), BATCH):
        with writing(Actor.system("lists"), "refresh_flags"):
            _refresh(stale[start : start + BATCH])


def _versions(elements: list[Element]) -> dict[str, str | None]:
    return {str(element.pk): stamp(element.changed_at) for element in elements}


def _refresh(numbers: list[str]) -> None:
    for event in open_events().filter(pk__in=numbers).select_related("area"):
        if search_lists(event):
            # The words name no list: fire staff see this alert too.
            event.alert_to(NEW_AT_THE_ADDRESS)
            told = f"{NEW_AT_THE_ADDRESS}: {event} {event.place}"
            announce(told, areas=event.area.shown_at, alert=True)
        event.save()
