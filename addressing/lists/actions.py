"""Every write to a list element."""

from collections.abc import Callable, Collection, Iterable
from datetime import datetime

from addressing.lists.models import Attachment, Element, Ended
from addressing.lists.queries import kept_by, kinds_kept_by
from addressing.lists.search import building_of, is_searched
from addressing.location import Location
from agency.actors import Actor
from agency.database.claims import refuse_if_claimed
from agency.errors import Denied, refuse
from agency.journal import Outcome, journalled, now

MAX_ATTACHMENT = 10 * 1024 * 1024
MAX_ATTACHMENTS = 20
#: By their first bytes. None of these can carry a script into our origin, as SVG or HTML could.
MEDIA_TYPES = {
    b"%PDF-": "application/pdf",
    b"\x89PNG\r\n": "image/png",
    b"\xff\xd8\xff": "image/jpeg",
}

#: Called inside the action with the buildings whose elements changed. The app that holds events
#: adds itself here, because this one cannot import it.
watchers: list[Callable[[Collection[str]], None]] = []
#: Called outside the write lock after a change in bulk, to bring every open event up to date.
sweepers: list[Callable[[], None]] = []


def tell_sweepers() -> None:
    for sweeper in sweepers:
        sweeper()


def tell_watchers(buildings: Iterable[str]) -> None:
    changed = set(buildings) - {""}
    for watcher in watchers if changed else ():
        watcher(changed)


def place(element: Element, text: str, location: Location) -> None:
    """Put an element at the typed location. Only a warrant may wait for its address to arrive."""
    element.stranded = element.elsewhere = False
    if is_searched(vars(location)) or (element.kind == "situation" and location.verified):
        element.address, element.apt = location.label, location.apt
        element.site, element.building = location.site, building_of(location.site)
        element.lat, element.lon = location.lat, location.lon
    elif element.kind == "warrant":
        element.address, element.apt, element.site, element.building = text, "", "", ""
        element.lat = element.lon = None
    elif not text:
        refuse("An address is required.", field="address")
    elif location.verified:
        refuse(f"{location.label} is no single address, so it would never flag.", field="address")
    else:
        cause = location.message or "MORE THAN ONE PLACE FITS"
        choices = f" Try {' or '.join(location.suggestions[:3])}." if location.suggestions else ""
        refuse(f"{text} does not verify: {cause}.{choices}", field="address")


@journalled
def save_element(*, actor: Actor, element: Element, seen: datetime | None = None) -> Outcome:
    """Add or change an element. `seen` is its `changed_at` when the clerk opened it."""
    _begin()
    stored = _stored(actor, element) if element.pk else None
    if element.kind not in [kind.name for kind in kinds_kept_by(actor)]:
        raise Denied("THAT LIST IS KEPT BY ANOTHER DEPARTMENT")
    if stored and seen and stored.changed_at != seen:
        refuse("Someone else changed this while you had it open. Compare, then save again.")
    if stored and stored.ended:
        refuse(f"This has been {stored.ended}, and stays as it was.")
    element.set_keys()
    if element.kind == "warrant" and element.reference_key:
        same = Element.objects.filter(kind="warrant", ended="", reference_key=element.reference_key)
        if same.exclude(pk=element.pk or 0).exists():
            refuse(f"Warrant {element.reference} is already on file.", field="reference")
    if not stored and not element.list.flag:
        element.dept = actor.dept
    element.changed_at = now()
    element.save()
    tell_watchers([element.building, stored.building if stored else ""])
    return Outcome(f"{'CHANGED' if stored else 'ADDED'} {element}", element)


@journalled
def end_element(*, actor: Actor, element: Element, how: Ended) -> Outcome:
    """Remove an element, or serve or recall a warrant. It stops flagging, and is kept."""
    element = _stored(actor, element)
    if element.ended:
        refuse(f"This has already been {element.ended}.")
    if how != Ended.REMOVED and element.kind != "warrant":
        refuse(f"Only a warrant can be {how}.")
    element.ended, element.changed_at = how, now()
    element.save()
    tell_watchers([element.building])
    return Outcome(f"{how.upper()} {element}", element)


@journalled
def attach(*, actor: Actor, element: Element, name: str, content: bytes) -> Outcome:
    element = _stored(actor, element)
    if len(content) > MAX_ATTACHMENT:
        refuse(f"The file is larger than {MAX_ATTACHMENT >> 20} MB.")
    media_type = next(
        (kind for start, kind in MEDIA_TYPES.items() if content.startswith(start)), ""
    )
    if not media_type:
        refuse("The file is not a PDF, PNG or JPEG.")
    if element.attachments.filter(removed=False).count() >= MAX_ATTACHMENTS:
        refuse(f"An element takes at most {MAX_ATTACHMENTS} files.")
    name = "".join(filter(str.isprintable, name))[-100:]
    Attachment(
        element=element, name=name, media_type=media_type, size=len(content), content=content
    ).save()
    _touch(element)
    return Outcome(f"ATTACHED A FILE TO {element}", element)


@journalled
def detach(*, actor: Actor, attachment: Attachment) -> Outcome:
    element = _stored(actor, attachment.element)
    attachment.removed = True
    attachment.save()
    _touch(element)
    return Outcome(f"REMOVED A FILE FROM {element}", element)


def link_warrants() -> None:
    """Link up the warrants whose addresses have since come into the geofile."""
    from addressing.lists.following import link_waiting_warrants

    link_waiting_warrants()


def _begin() -> None:
    refuse_if_claimed(Element, "the lists")


def _stored(actor: Actor, element: Element) -> Element:
    _begin()
    if stored := kept_by(actor).filter(pk=element.pk).first():
        return stored
    raise Denied("THAT LIST IS KEPT BY ANOTHER DEPARTMENT")


def _touch(element: Element) -> None:
    element.changed_at = now()
    element.save()
    tell_watchers([element.building])
