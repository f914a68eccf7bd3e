"""From a receiver's signal to an event. No signal is dropped, whatever is wrong with its site."""

from datetime import timedelta

from django.db import InterfaceError, OperationalError
from django.db.models import Q

from agency.actors import Actor
from agency.alerts.actions import raise_alert
from agency.codes.queries import types_coded
from agency.errors import CadError
from agency.journal import Outcome, journalled, now
from agency.models import Dept
from agency.people.actions import add_device, revoke_device
from complaints.actions.editing import MAX_REMARKS, fill_new_event, update_event
from complaints.actions.routing import send_new_event
from complaints.form import Edit
from complaints.models import Event
from complaints.queries import home_area, last_resort
from dispatch.alarms.cleaning import digest, kept_key, kept_number, kept_text
from dispatch.alarms.models import AlarmReceiver, AlarmSignal, AlarmSite
from dispatch.alarms.untaken import ORIGIN as ORIGIN
from dispatch.alarms.untaken import QUOTED, actor_for, report_untaken

UNKNOWN_TYPE = "ALAR U"
URGENT = 1
#: A repeat that says nothing new leaves a remark only this long after the last one.
QUIET = timedelta(minutes=5)
#: Of a site's remarks on one event. Reminders stop first, so that there is room left for news.
MAX_REMINDED, MAX_REMARKED = 20, 50
#: Once its event has closed, the same signal under the same key is a retry only for this long.
RETRIES_LAST = timedelta(hours=1)


def add_receiver(*, actor: Actor, receiver: AlarmReceiver) -> Outcome:
    """The outcome's subject is the receiver's token, which cannot be shown again."""
    return add_device(actor=actor, device=receiver)


def revoke_receiver(*, actor: Actor, receiver: AlarmReceiver) -> Outcome:
    return revoke_device(actor=actor, device=receiver)


def receive(receiver: AlarmReceiver, number: str, text: str = "", key: str = "") -> AlarmSignal:
    """Takes any text. Whatever keeps the signal from its event is told to the supervisor too."""
    signal = AlarmSignal(receiver=receiver, key=kept_key(key), number=kept_number(number))
    whole = f"(SITE {kept_text(number, QUOTED)}) " if "…" in signal.number else ""
    signal.text = kept_text(whole + text)
    actor = actor_for(receiver)
    try:
        taken: AlarmSignal = take_signal(actor=actor, signal=signal, edit=_form(signal)).subject
    except (OperationalError, InterfaceError):
        raise  # nothing can be stored, and the receiver is told to send it again
    except Exception as error:
        cause = str(error) if isinstance(error, CadError) else "CADWEB FAILED"
        report_untaken(actor=actor, receiver=receiver, sent=f"{signal} {signal.text}", cause=cause)
        raise
    return taken


def _form(signal: AlarmSignal) -> Edit:
    """Find the site and search for its address, before the write lock."""
    name = signal.receiver.name
    sites = AlarmSite.objects.filter(number=signal.number)
    # A receiver's own site decides even when retired: the other is somebody else's building.
    site = sites.filter(receiver__iexact=name).first() or sites.filter(receiver="").first()
    if site and not site.retired:
        signal.site = site
        form, told = site.form | {"NAM": site.name}, [site.name, signal.text, site.advice]
    else:
        form = {"LOC": f"UNKNOWN ALARM SITE {signal.number}"}
        told = [signal.text, f"THE SITE IS NOT ON FILE: ASK {name.upper()} FOR ITS ADDRESS"]
    edit = Edit.of(form | {"RE": "; ".join(filter(None, [str(signal), *told]))})
    edit.locate({})
    return edit


@journalled
def take_signal(*, actor: Actor, signal: AlarmSignal, edit: Edit) -> Outcome:
    signal.at = now()
    if first := _first_try(signal):
        return Outcome("", first)
    if event := _event_to_join(signal):
        _join(actor, signal, event)
    else:
        _open(actor, signal, edit)
    signal.save()
    return Outcome(f"{signal} {'JOINED' if signal.repeat else 'OPENED'} {signal.event}", signal)


def _first_try(signal: AlarmSignal) -> AlarmSignal | None:
    """A key alone proves no retry, because a gateway that restarts may count from 1 again."""
    if not signal.key:
        return None
    same = {name: getattr(signal, name) for name in ("receiver", "key", "number", "text")}
    first = AlarmSignal.objects.filter(**same).order_by("id").last()
    if first and (signal.at - first.at < RETRIES_LAST or (first.event and first.event.is_open)):
        return first
    return None


def _same_site(signal: AlarmSignal) -> Q:
    """Two receivers' unknown sites are two sites, though they have one number."""
    same = Q(number=signal.number, site=signal.site)
    return same if signal.site else same & Q(receiver__name__iexact=signal.receiver.name)


def _event_to_join(signal: AlarmSignal) -> Event | None:
    """The site's last event, or the one that stayed in its place, while all its sides are open."""
    last = AlarmSignal.objects.filter(_same_site(signal)).order_by("id").last()
    event = last.event if last else None
    if event and event.twin and not event.twin.is_open and not event.twin.duplicate_of_id:
        return None
    while event and not event.is_open:
        event = event.duplicate_of
    return event


def _join(actor: Actor, signal: AlarmSignal, event: Event) -> None:
    earlier = event.signals.filter(_same_site(signal))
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
    if area:
        raise_alert(f"{signal} {trouble}: EVENT {event} WENT TO {area}")
    else:
        said = f"{event.place}; {kept_text(edit.remark, QUOTED)}"
        text = f"{signal} {trouble}: NO AREA IS SET UP TO TAKE IT. IT SAID: {said}"
        raise_alert(text, topic=f"alarm:{digest(text)}")
