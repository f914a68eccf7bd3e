"""Keeps an open event's flags true as the lists change under it."""

from collections.abc import Collection

from addressing.lists.search import building_of, elements_at, flags_of, is_searched, may_see
from agency.journal import announce
from agency.record import stamp
from complaints.models import Event
from complaints.queries import open_events

NEW_AT_THE_ADDRESS = "NEW LIST ENTRY"


def search_lists(event: Event) -> bool:
    """Set the flags from the lists as they stand. Returns whether its own side has news.

    It runs under the write lock, so no element can slip in between the search and the save.
    """
    elements = elements_at(event.location)
    found = {str(element.pk): stamp(element.changed_at) for element in elements}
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
    affected = [number for number, site in sites if building_of(site) in buildings]
    for event in Event.objects.filter(pk__in=affected).select_related("area"):
        if search_lists(event):
            # The words name no list: fire staff see this alert too.
            event.alert_to(NEW_AT_THE_ADDRESS)
            told = f"{NEW_AT_THE_ADDRESS}: {event} {event.place}"
            announce(told, areas=event.area.shown_at, alert=True)
        event.save()
