"""Posting, amending and ending lookouts."""

from datetime import datetime, timedelta

from addressing.lists.actions import MEDIA_TYPES
from agency.actors import DISPATCHERS, Actor
from agency.areas.queries import all_areas
from agency.errors import Denied, refuse
from agency.journal import Outcome, announce, journalled, now
from agency.models import Dept, Settings
from complaints.actions.hits import add_hits, as_read, drop_hit, open_events_naming, report_hits
from complaints.actions.timeline import tell_timeline
from complaints.models import Event
from dispatch.language.grammar import MAX_LINE
from dispatch.lookouts.models import POSTED, Lookout, LookoutPhoto
from dispatch.lookouts.queries import expired_by, is_no_word, line_of, posted
from dispatch.lookouts.wording import plates_in

USUAL_LIFE, LONGEST_LIFE = timedelta(days=3), timedelta(days=90)
#: Every car is sent them all.
MOST_POSTED = 100
MOST_PLATES = 10
MAX_PHOTO = 5 * 1024 * 1024


@journalled
def post_lookout(
    *,
    actor: Actor,
    text: str,
    expires_at: datetime | None = None,
    event: Event | None = None,
    photo: bytes = b"",
) -> Outcome:
    """The lines say which plates were found in it, so that a missed one shows at once."""
    _require_poster(actor)
    text = " ".join(text.split())
    if not 0 < len(text) <= MAX_LINE:
        refuse(f"A LOOKOUT HAS 1 TO {MAX_LINE} CHARACTERS", field="text")
    if len(plates := plates_in(text)) > MOST_PLATES:
        refuse(f"A LOOKOUT NAMES AT MOST {MOST_PLATES} PLATES", field="text")
    if len(posted()) >= MOST_POSTED:
        refuse(f"{MOST_POSTED} LOOKOUTS ARE POSTED, WHICH IS THE LIMIT: CANCEL ONE WITH BX")
    lookout = Lookout(text=text, plates=list(map(as_read, plates)), at=now(), author=actor.serial)
    _set(lookout, expires_at or now() + USUAL_LIFE, event, photo)
    _tell(lookout, "POSTED")
    named = {
        one.number: one for key in filter(is_no_word, plates) for one in open_events_naming(key)
    }
    for one in named.values():
        report_hits(one, add_hits(one, {lookout.hit_key: line_of(lookout)}))
        one.save()
    also = f", HIT ON {' '.join(map(str, named.values()))}" if named else ""
    checked = (
        f"PLATES THAT WILL HIT: {' '.join(plates)}"
        if plates
        else "NO PLATE WAS FOUND. IF IT HAS ONE, POST IT AGAIN WITH PLATE BEFORE THE NUMBER"
    )
    return Outcome(f"POSTED {lookout} UNTIL {until(lookout)}{also}", lookout, [checked])


@journalled
def amend_lookout(
    *,
    actor: Actor,
    key: int,
    expires_at: datetime | None = None,
    event: Event | None = None,
    photo: bytes | None = None,
) -> Outcome:
    """What is not given stays as it is. An empty photograph removes the one that it has."""
    lookout = _posted(actor, key)
    if expires_at is None and event is None and photo is None:
        return Outcome("NOTHING CHANGED", lookout)
    _set(lookout, expires_at, event, photo)
    _tell(lookout, "CHANGED")
    return Outcome(f"CHANGED {lookout}, WHICH LASTS UNTIL {until(lookout)}", lookout)


@journalled
def cancel_lookout(*, actor: Actor, key: int) -> Outcome:
    lookout = _posted(actor, key)
    _end(lookout, "CANCELED")
    drop_hit(lookout.hit_key)
    return Outcome(f"CANCELED {lookout}", lookout, [lookout.text])


@journalled
def expire_lookouts(*, actor: Actor) -> Outcome:
    """An open event keeps its hit: nobody has said that the danger is over."""
    expired = expired_by(now())
    for lookout in expired:
        _end(lookout, "EXPIRED")
    return Outcome(f"EXPIRED: {', '.join(map(str, expired))}")


def until(lookout: Lookout) -> str:
    return f"{lookout.expires_at.astimezone(Settings.current_zone()):%m/%d %H:%M}"


def _require_poster(actor: Actor) -> None:
    actor.require(*DISPATCHERS)
    if actor.dept == Dept.FIRE:
        raise Denied("LOOKOUTS ARE NOT OPEN TO FIRE STAFF")


def _posted(actor: Actor, key: int) -> Lookout:
    _require_poster(actor)
    return Lookout.objects.filter(POSTED, pk=key).first() or refuse(f"NO LOOKOUT {key} IS POSTED")


def _set(
    lookout: Lookout, expires_at: datetime | None, event: Event | None, photo: bytes | None
) -> None:
    if expires_at:
        if not now() < expires_at <= now() + LONGEST_LIFE:
            refuse(f"IT MUST EXPIRE IN THE NEXT {LONGEST_LIFE.days} DAYS", field="expires_at")
        lookout.expires_at = expires_at
    lookout.event = event or lookout.event
    replaced = None if photo is None else lookout.photo_id
    if photo is not None:
        lookout.photo = _stored(photo) if photo else None
    lookout.save()
    if replaced:
        LookoutPhoto.objects.filter(pk=replaced).defer("content").delete()


def _stored(photo: bytes) -> LookoutPhoto:
    if len(photo) > MAX_PHOTO:
        refuse(f"THE PHOTOGRAPH IS OVER {MAX_PHOTO >> 20} MB", field="photo")
    media_type = next((kind for start, kind in MEDIA_TYPES.items() if photo.startswith(start)), "")
    if not media_type.startswith("image/"):
        refuse("THE PHOTOGRAPH IS NOT A PNG OR JPEG", field="photo")
    return LookoutPhoto.objects.create(media_type=media_type, content=photo)


def _end(lookout: Lookout, how: str) -> None:
    lookout.ended_at = now()
    lookout.save()
    _tell(lookout, how)


def _tell(lookout: Lookout, what: str) -> None:
    """An announcement reaches every socket, so it has the number and never the text."""
    police = [area.name for area in all_areas() if area.on_air and area.dept != Dept.FIRE]
    if police:
        announce(f"{lookout} {what}: BO LISTS THEM", areas=police)
    if lookout.event:
        told = f"{lookout} {what}: {lookout.text}"
        tell_timeline(lookout.event, "lookout", told, police_only=True)
