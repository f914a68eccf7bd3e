"""From a receiver's signal to an event. No signal is dropped, whatever is wrong with its site."""

import secrets
from dataclasses import replace
from datetime import timedelta

from agency.actions.alerts import raise_alert
from agency.actors import Actor
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from agency.models import ApiToken, Dept, Role
from agency.queries import types_coded
from agency.validation import validate
from complaints.actions.editing import MAX_REMARKS, fill_new_event, update_event
from complaints.actions.routing import send_new_event
from complaints.form import Edit
from complaints.models import Event
from complaints.queries import home_area, last_resort
from dispatch.alarms.models import AlarmReceiver, AlarmSignal, AlarmSite, site_key

ORIGIN = "ALARM"
UNKNOWN_TYPE = "ALAR U"
URGENT = 1
#: A repeat that says nothing new leaves a remark only this long after the last one.
QUIET = timedelta(minutes=5)
#: Of a site's remarks on one event. Reminders stop first, so that there is room left for news.
MAX_REMINDED, MAX_REMARKED = 20, 50


@journalled
def add_receiver(*, actor: Actor, receiver: AlarmReceiver) -> Outcome:
    """The outcome's subject is the receiver's token, which cannot be shown again."""
    actor.require(Role.ADMIN)
    validate(receiver)
    secret = f"alarm_{secrets.token_urlsafe(32)}"
    receiver.digest = ApiToken.digest_of(secret)
    receiver.save()
    return Outcome(f"ADDED ALARM RECEIVER {receiver}", secret)


@journalled
def revoke_receiver(*, actor: Actor, receiver: AlarmReceiver) -> Outcome:
    actor.require(Role.ADMIN)
    receiver.revoked_at = receiver.revoked_at or now()
    receiver.save()
    return Outcome(f"REVOKED ALARM RECEIVER {receiver}", receiver)


def receive(receiver: AlarmReceiver, number: str, text: str = "", key: str = "") -> AlarmSignal:
    """Find the site and search for its address, before the write lock, and then act."""
    signal = AlarmSignal(receiver=receiver, key=key, number=site_key(number), text=text)
    site = signal.site = AlarmSite.objects.filter(number=signal.number, retired=False).first()
    if site:
        form, told = site.form | {"NAM": site.name}, [site.name, text, site.advice]
    else:
        form = {"LOC": f"UNKNOWN ALARM SITE {signal.number}"}
        told = [text, f"THE SITE IS NOT ON FILE: ASK {receiver.name.upper()} FOR ITS ADDRESS"]
    edit = Edit.of(form | {"RE": "; ".join(filter(None, [str(signal), *told]))})
    edit.locate({})
    actor = replace(Actor.system(f"alarm receiver {receiver}"), serial=ORIGIN)
    taken: AlarmSignal = take_signal(actor=actor, signal=signal, edit=edit).subject
    return taken


@journalled
def take_signal(*, actor: Actor, signal: AlarmSignal, edit: Edit) -> Outcome:
    sent = AlarmSignal.objects.filter(receiver=signal.receiver, key=signal.key)
    if signal.key and (first := sent.first()):
        if (first.number, first.text) != (signal.number, signal.text):
            refuse(f"THIS ID WAS USED FOR ANOTHER SIGNAL: {first}")
        return Outcome("", first)
    signal.at = now()
    if event := _event_to_join(signal):
        _join(actor, signal, event)
    else:
        _open(actor, signal, edit)
    signal.save()
    return Outcome(f"{signal} {'JOINED' if signal.repeat else 'OPENED'} {signal.event}", signal)


def _event_to_join(signal: AlarmSignal) -> Event | None:
    """The site's last event, or the one that stayed in its place, while all its sides are open."""
    last = AlarmSignal.objects.filter(number=signal.number).order_by("id").last()
    event = last.event if last and last.site == signal.site else None
    if event and event.twin and not event.twin.is_open and not event.twin.duplicate_of_id:
        return None
    while event and not event.is_open:
        event = event.duplicate_of
    return event


def _join(actor: Actor, signal: AlarmSignal, event: Event) -> None:
    earlier = event.signals.filter(number=signal.number)
    noted = list(earlier.filter(remarked=True).values_list("at", "text"))
    news = all(text != signal.text for _, text in noted)
    due = len(noted) < 2 or all(now() - at >= QUIET for at, _ in noted)
    wanted = news or (due and len(noted) < MAX_REMINDED)
    room = len(noted) < MAX_REMARKED and event.remarks.count() < MAX_REMARKS
    signal.event, signal.repeat, signal.remarked = event, True, wanted and room
    if signal.remarked:
        told = [f"{signal} AGAIN, SIGNAL {earlier.count() + 1}", signal.text]
        update_event(actor=actor, event=event, edit=Edit(remark="; ".join(filter(None, told))))
    elif news and not earlier.filter(text=signal.text).exists():
        full = f"EVENT {event} TAKES NO MORE OF ITS SIGNALS: ASK {signal.receiver.name.upper()}"
        raise_alert(f"{signal} SAYS {signal.text!r}, BUT {full}", topic=f"alarm-full:{event.pk}")


def _open(actor: Actor, signal: AlarmSignal, edit: Edit) -> None:
    # Not through the form's TYPE, which refuses a type that has been retired.
    kind = signal.site.type if signal.site else types_coded.first(UNKNOWN_TYPE)
    event = Event(type=UNKNOWN_TYPE, type_name="Alarm", precedence=URGENT)
    if kind:
        event.type, event.type_name = kind.code, kind.name
        event.precedence, event.hazard = kind.precedence, kind.hazard
    fill_new_event(actor, edit, blank=event)
    event.origin = ORIGIN
    home = home_area(event.beat, event.dept, event.location)
    area = home or last_resort(Dept.FIRE if event.city else event.dept)
    if area:
        send_new_event(actor, event, edit, area)
        signal.event = event
    if not signal.site:
        trouble = "IS FROM AN UNKNOWN SITE"
    elif not event.site:
        trouble = "HAS AN ADDRESS THAT NO LONGER VERIFIES"
    elif not home:
        trouble = "IS IN NO AREA"
    else:
        return
    went = f"EVENT {event} WENT TO {area}" if area else "NO AREA IS SET UP TO TAKE IT"
    raise_alert(f"{signal} {trouble}: {went}", topic=f"alarm:{signal.number}:{signal.event_id}")
