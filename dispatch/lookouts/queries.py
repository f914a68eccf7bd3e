"""Who may read the lookouts, and what they say to a check."""

from collections.abc import Collection, Mapping
from datetime import datetime

from django.db.models import QuerySet
from django.utils import timezone

from agency.actors import Actor
from agency.database.sql import compiled
from agency.errors import Denied
from agency.models import Dept, Role, Settings
from complaints.actions.hits import as_read, keys_in
from dispatch.audience import Audience
from dispatch.lookouts.models import POSTED, Lookout
from dispatch.lookouts.wording import looks_like_a_plate, names
from dispatch.units.models import Unit
from dispatch.units.queries import unit_of

#: On an event, a plate of fewer digits and no letter could be a house number or a year.
FEWEST_DIGITS_ALONE = 6


@compiled
def posted() -> QuerySet[Lookout]:
    return Lookout.objects.filter(POSTED)


@compiled
def expired_by(moment: datetime) -> QuerySet[Lookout]:
    return Lookout.objects.filter(POSTED, expires_at__lte=moment)


def in_force() -> list[Lookout]:
    """Those that are posted, less any that the timers have yet to find expired."""
    moment = timezone.now()
    return [lookout for lookout in posted() if lookout.expires_at > moment]


def may_read(actor: Actor, unit: Unit | None) -> bool:
    """As for a hit: police dispatchers and supervisors, and officers in a police unit."""
    on_duty = actor.role != Role.OFFICER or bool(unit and unit.dept != Dept.FIRE)
    return on_duty and Audience.of(actor).police_text


def require_reader(actor: Actor) -> None:
    if not may_read(actor, unit_of(actor.serial) if actor.role == Role.OFFICER else None):
        raise Denied("LOOKOUTS ARE FOR POLICE DISPATCHERS, AND OFFICERS IN A POLICE UNIT")


def line_of(lookout: Lookout) -> str:
    at = lookout.at.astimezone(Settings.current_zone())
    by = lookout.author or "THE SYSTEM"
    return f"{lookout}: {lookout.text} (POSTED {at:%Y-%m-%d %H:%M} BY {by})"


def lookouts_for(terms: Mapping[str, str]) -> list[str]:
    """A line for each lookout that an inquiry's plate or name is in."""
    if plate := terms.get("plate"):
        return [line_of(one) for one in in_force() if _has_plate(one, plate)]
    if "last" not in terms:
        return []
    named = (one for one in in_force() if names(one.text, terms["last"], terms["first"]))
    return [f"BY NAME ONLY, CONFIRM IDENTITY: {line_of(one)}" for one in named]


def _has_plate(lookout: Lookout, plate: str) -> bool:
    """What is run as a plate is one, so it may be in the text in pieces that nothing marks."""
    runs = filter(looks_like_a_plate, keys_in({"RE": lookout.text}))
    return as_read(plate) in {*lookout.plates, *map(as_read, runs)}


def is_no_word(key: str) -> bool:
    """Whether it can only be a plate, wherever on an event it was typed."""
    return len(key) >= FEWEST_DIGITS_ALONE if key.isdecimal() else not key.isalpha()


def lookout_hits(keys: Collection[str]) -> dict[str, str]:
    """A line for each lookout that has one of these keys, which were typed on an event."""
    if not (plates := {as_read(key) for key in keys if is_no_word(key)}):
        return {}
    return {one.hit_key: line_of(one) for one in in_force() if plates.intersection(one.plates)}
