"""The call taker keeps the call: what a telephone position may change on an event of another area.

It may add to what is known and make the call more urgent. It may take nothing away that keeps
somebody safe.
"""

from dataclasses import replace

from agency.actors import Actor
from agency.codes.queries import types_coded
from agency.errors import refuse
from agency.models import Dept
from complaints.form import Edit
from complaints.models import Event, Kind


def takes_calls_for(actor: Actor, event: Event) -> bool:
    """Whether the actor may edit the event as a call taker, though not as its owner."""
    on_a_telephone = any(not area.on_air for area in actor.areas)
    return on_a_telephone and event.kind != Kind.ADMIN and not actor.owns(event.area)


def only_adding(event: Event, edit: Edit, precedence: int | None) -> tuple[Edit, int | None]:
    """The edit and the precedence as a call taker may give them."""
    fields, form = dict(edit.fields), event.form
    if precedence is not None and precedence > event.precedence:
        refuse(f"EVENT {event} IS AT PRECEDENCE {event.precedence}: ONLY ITS DISPATCHER LOWERS IT")
    if (typed := fields.get("TYPE", form["TYPE"])) != form["TYPE"]:
        code = typed.rstrip("*")
        if code == event.type and event.hazard:
            refuse("ONLY ITS DISPATCHER REMOVES A HAZARD MARK", field="TYPE")
        if code and event.hazard:
            fields["TYPE"] = f"{code}*"
        usual = next((kind.precedence for kind in types_coded(code)), event.precedence)
        if precedence is None and code != event.type and usual < event.precedence:
            precedence = usual
    if (dept := fields.get("DPT", form["DPT"])) not in (form["DPT"], Dept.COMBINED):
        if form["DPT"] == Dept.COMBINED or not dept:
            refuse("ONLY ITS DISPATCHER TAKES A DEPARTMENT OFF A CALL", field="DPT")
        if dept in Dept.values:
            fields["DPT"] = Dept.COMBINED.value
    return replace(edit, fields=fields), precedence
