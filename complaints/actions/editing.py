"""Putting an operator's edit on an event, without undoing anyone else's."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta

from agency.actors import Actor
from agency.areas.queries import listed_beat
from agency.codes.queries import type_meant, types_coded, types_like
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from agency.models import Dept, EventType
from complaints.actions.call_taking import only_adding, takes_calls_for
from complaints.actions.combined import call_other_side, open_twin, part_from_twin, share_with_twin
from complaints.actions.departments import follow_dept, notify_of_type
from complaints.actions.flags import search_lists
from complaints.actions.hits import add_hits, find_hits, report_hits
from complaints.actions.numbering import next_number
from complaints.actions.queues import sound_if_critical
from complaints.form import PLAIN_FIELDS, WHERE_FIELDS, Conflict, Edit
from complaints.models import CRITICAL, ON_VIEW_PRECEDENCE, Event, Kind, Remark, Series
from complaints.queries import remarks_of, same_call

MAX_REMARKS = 500
MOST_OFFERED = 9
#: A command's id is remembered for as long, so a call that is sent again is never taken twice.
LATEST_ENTRY = timedelta(days=30)


def fill_new_event(actor: Actor, edit: Edit, *, blank: Event | None = None) -> Event:
    """An unsaved event from a new form. Pass `blank` where the type is not from the type table."""
    event = blank or Event()
    if not blank:
        for name in ("LOC", "TYPE"):
            if not edit.fields.get(name):
                refuse(f"{name} IS REQUIRED", field=name)
    _set_fields(event, edit, edit.fields)
    event.origin, event.taken_by = actor.position, actor.serial
    # A console whose clock runs fast must not lose its call for that.
    event.routed_at = min(edit.taken_at or now(), now())
    event.opened_at = min(edit.opened_at or now(), event.routed_at)
    event.late = bool(edit.taken_at or edit.handled)
    if event.routed_at < now() - LATEST_ENTRY:
        refuse(f"THE CALL WAS TAKEN OVER {LATEST_ENTRY.days} DAYS AGO")
    return event


def save_new_event(actor: Actor, event: Event, edit: Edit) -> None:
    event.number = next_number(Series.EVENT, event.routed_at)
    hits = add_hits(event, find_hits(edit.texts), alert=event.is_open and not edit.inquired)
    event.save(force_insert=True)
    if not edit.inquired:
        report_hits(event, hits)
    if edit.remark:
        write_remark(actor, event, edit.remark, at=event.routed_at)


@journalled
def update_event(
    *,
    actor: Actor,
    event: Event,
    edit: Edit,
    precedence: int | None = None,
    dispatching: bool = False,
) -> Outcome:
    """Save edits. The owner and the call takers change fields, and anyone adds a remark.

    `dispatching` says that the same command goes on to send units.
    """
    before, edit = event.form, with_type_coded(event, edit)
    also_raised = ""
    if takes_calls_for(actor, event):
        asked = precedence
        edit, precedence = only_adding(event, edit, precedence)
        also_raised = _raise_twin(actor, event, asked)
    saved = save_edit(actor, event, edit, precedence)
    if not (saved or also_raised):
        return Outcome("NOTHING CHANGED", event)
    also = ""
    if event.form["DPT"] != before["DPT"]:
        also = follow_dept(event, has_units=dispatching or not event.needs_a_unit)
    elif retyped(event, edit, before):
        also = notify_of_type(event)
    return Outcome((saved or f"UPDATED {event}") + also + also_raised, event)


def _raise_twin(actor: Actor, event: Event, precedence: int | None) -> str:
    """A call taker speaks for the caller and not for one side, so both sides get the urgency."""
    if precedence is None or not (twin := open_twin(event)) or twin.precedence <= precedence:
        return ""
    set_precedence(twin, precedence)
    twin.alert_to_edit(actor, ["PREC"])
    twin.save()
    return f", {twin} IS NOW AT PRECEDENCE {precedence}"


def with_type_coded(event: Event, edit: Edit) -> Edit:
    """The rules about a change of type compare codes, so a name must become its code first."""
    typed = edit.fields.get("TYPE", "")
    name = typed.rstrip("*")
    if name in ("", event.type) or not (found := type_meant(name)):
        return edit
    return replace(edit, fields={**edit.fields, "TYPE": found.code + typed[len(name) :]})


def retyped(event: Event, edit: Edit, before: Mapping[str, str]) -> bool:
    """Whether the edit changed the type, and left it to the type to say who is needed."""
    silent = ("", Dept.COMBINED) if before["DPT"] == Dept.COMBINED else ("",)
    return event.type != before["TYPE"].rstrip("*") and edit.fields.get("DPT", "") in silent


def save_edit(actor: Actor, event: Event, edit: Edit, precedence: int | None) -> str:
    """Returns the answer, or nothing if nothing changed. The caller tells other departments."""
    require_open(event)
    current = event.form | {"PREC": str(event.precedence)}
    wanted = {**edit.fields} | ({} if precedence is None else {"PREC": str(precedence)})
    changes = {name: text for name, text in wanted.items() if text != current[name]}
    if event.unnotified and edit.fields.get("DPT") and actor.owns(event.area):
        # Even the DPT that it has already says that somebody has thought about it.
        changes["DPT"], event.unnotified = edit.fields["DPT"], ""
    if changes or precedence is not None:
        if not takes_calls_for(actor, event):
            require_owner(actor, event)
        _refuse_collisions(event, edit, changes, current)
        _set_fields(event, edit, changes)
        if event.form["DPT"] not in (current["DPT"], Dept.COMBINED) and not actor.owns(event.area):
            # A mask line in LOC can hold a DPT too.
            refuse("ONLY ITS DISPATCHER TAKES A DEPARTMENT OFF A CALL", field="LOC")
        if moved := [name for name, text in event.form.items() if text != current[name]]:
            event.touch(*moved)
        if event.kind == Kind.ADMIN and event.type != current["TYPE"].rstrip("*"):
            # A traffic stop that turns into a shooting must be able to rise above precedence 9.
            if not event.loc:
                refuse("LOC IS REQUIRED", field="LOC")
            event.kind = Kind.ON_VIEW
            precedence = on_view_precedence(event) if precedence is None else precedence
        if precedence is not None:
            set_precedence(event, precedence)
    if edit.remark:
        _require_room_for_a_remark(event)
        write_remark(actor, event, edit.remark)
        event.touch()
    if not (changes or edit.remark):
        return ""
    event.alert_to_edit(actor, changes)
    hits = add_hits(event, find_hits(changes | {"RE": edit.remark}), alert=not edit.inquired)
    event.save()
    if not edit.inquired:
        report_hits(event, hits)
    share_with_twin(actor, event)
    also = call_other_side(event, was=current["DPT"]) if edit.moves else ""
    return f"UPDATED {event}{also}"


@journalled
def add_note(*, actor: Actor, event: Event, text: str) -> Outcome:
    """A remark, which a closed event takes too. The lines tell of any hit in it."""
    had = set(event.hits)
    if event.is_open:
        update_event(actor=actor, event=event, edit=Edit(remark=text))
        said = f"NOTED ON {event}"
    else:
        _require_room_for_a_remark(event)
        write_remark(actor, event, text)
        hits = add_hits(event, find_hits({"RE": text}), alert=False)
        event.touch()
        event.save()
        report_hits(event, hits)
        said = f"NOTED LATE ON {event.number}, WHICH IS CLOSED{_pass_note_on(actor, event, text)}"
    return Outcome(said, event, [line for entry, line in event.hits.items() if entry not in had])


def _pass_note_on(actor: Actor, closed: Event, text: str) -> str:
    """The call may go on as its twin or as the event that stayed, where units need the news."""
    going_on = [one for one in same_call(closed) if one.is_open]
    shared: set[str | None] = set()
    for one in going_on:
        if one.number not in shared:
            # A twin's must read the same, or reopening would copy each to the other.
            remark = text if one.number == closed.twin_id else f"FROM {closed}: {text}"
            update_event(actor=actor, event=one, edit=Edit(remark=remark))
            shared.add(one.twin_id)
    return f", AND ON {' '.join(map(str, going_on))}" if going_on else ""


def _require_room_for_a_remark(event: Event) -> None:
    if len(remarks_of(event.number)) >= MAX_REMARKS:
        refuse(f"EVENT {event} HAS ITS LIMIT OF {MAX_REMARKS} REMARKS", field="RE")


def write_remark(actor: Actor, event: Event, text: str, *, at: datetime | None = None) -> None:
    signed = {"position": actor.position, "author": actor.serial}
    Remark(event=event, at=at or now(), text=text, late=not (at or event.is_open), **signed).save()


def set_precedence(event: Event, precedence: int) -> None:
    if precedence == event.precedence:
        return
    if event.kind == Kind.ADMIN:
        refuse(f"EVENT {event} IS ADMINISTRATIVE AND STAYS AT PRECEDENCE {event.precedence}")
    event.precedence = precedence
    event.touch("PREC")
    sound_if_critical(event)


def on_view_precedence(event: Event) -> int:
    return CRITICAL if event_type(event.type).precedence == CRITICAL else ON_VIEW_PRECEDENCE


def set_beat(event: Event, beat: str) -> None:
    if beat and not re.fullmatch(r"[\w -]{1,20}", beat):
        refuse(f"BEAT {beat} IS NOT A BEAT", field="BEAT")
    event.beat = listed_beat(beat) if beat else event.location.get("beat", "")


def event_type(code: str) -> EventType:
    """The type by its code or its whole name. A refusal lists those that the words would find."""
    if (found := type_meant(code)) is None:
        like = [str(one).upper() for one in types_like(code)[:MOST_OFFERED]]
        refuse(f"NO TYPE {code}" if code else "TYPE IS REQUIRED", field="TYPE", lines=like)
    if found.retired:
        refuse(f"TYPE {found.code} IS RETIRED", field="TYPE")
    return found


def require_open(event: Event) -> None:
    if not event.is_open:
        refuse(f"EVENT {event.number} IS CLOSED")


def require_owner(actor: Actor, event: Event) -> None:
    if not actor.owns(event.area):
        may = "UP SAVES YOUR CHANGES" if takes_calls_for(actor, event) else "YOU MAY ADD A REMARK"
        refuse(f"EVENT {event} BELONGS TO AREA {event.area}: {may}")


def _refuse_collisions(
    event: Event, edit: Edit, changes: Mapping[str, str], current: Mapping[str, str]
) -> None:
    if edit.version is None:
        return
    newer = [name for name in changes if event.field_versions.get(name, 0) > edit.version]
    if newer:
        raise Conflict({name: (changes[name], current[name]) for name in newer})


def _set_fields(event: Event, edit: Edit, changes: Mapping[str, str]) -> None:
    if changes.get("LOC") == "":
        refuse("LOC IS REQUIRED", field="LOC")
    if changes.get("DPT", "") not in ("", *Dept.values):
        refuse("DPT MUST BE P, F OR C", field="DPT")
    if not event.location or not changes.keys().isdisjoint(WHERE_FIELDS):
        _move(event, edit)
    if "TYPE" in changes:
        _set_type(event, changes["TYPE"])
    if "BEAT" in changes:
        set_beat(event, changes["BEAT"])
    event.city = changes.get("CITY", event.city)
    for name in changes.keys() & PLAIN_FIELDS:
        setattr(event, name.lower(), changes[name])


def _move(event: Event, edit: Edit) -> None:
    """A beat that was typed or found for the old place never follows the event to a new one."""
    location = edit.locate(event.form)
    if location.site != event.site or not event.beat:
        event.beat = location.beat or ("" if event.site else event.beat)
    if location.dept != Dept.COMBINED:
        part_from_twin(event)
    if not event.twin_id:
        event.dept = location.dept
    event.location, event.site = location.as_json(), location.site
    event.lat, event.lon = location.lat, location.lon
    search_lists(event)


def _set_type(event: Event, text: str) -> None:
    code = text.rstrip("*")
    event.hazard = text.endswith("*")
    if not code or code != event.type:
        found = event.type_row = event_type(code)
        event.type, event.type_name = found.code, found.name
        event.hazard |= found.hazard
    else:
        event.hazard |= any(known.hazard for known in types_coded(code))
