from agency.actors import DISPATCHERS, Actor
from agency.areas.queries import all_areas
from agency.errors import refuse
from agency.journal import Outcome, announce, journalled
from agency.models import AreaKind, Dept
from complaints.actions.editing import require_open, require_owner, update_event
from complaints.form import Edit
from complaints.models import Event, Kind
from dispatch.fire.models import ALARMS
from dispatch.fire.queries import Turnout, turnout


@journalled
def set_alarm_level(*, actor: Actor, event: Event, level: int | None = None) -> Outcome:
    """Go to the next alarm, or to the one given, which can also take back a slip."""
    actor.require(*DISPATCHERS)
    require_open(event)
    if event.kind == Kind.ADMIN or not event.is_fire:
        other = f": ITS FIRE EVENT IS {event.twin}" if event.twin else ""
        refuse(f"EVENT {event} IS NOT A FIRE EVENT{other}")
    require_owner(actor, event)
    level = level or min(event.alarm_level + 1, len(ALARMS))
    words = f"{ALARMS[level - 1].upper()} ALARM"
    if level == event.alarm_level:
        refuse(f"EVENT {event} IS ALREADY AT {words}")
    if level < event.alarm_level:
        words = f"BACK TO {words}"
    event.alarm_level = level
    event.save()
    # As a remark it reaches the companies' screens, and the police side of a combined call.
    update_event(actor=actor, event=event, edit=Edit(remark=words))
    fire_side = (
        name
        for area in all_areas()
        if area == event.area or area.dept == Dept.FIRE or area.kind == AreaKind.CHIEF
        for name in area.shown_at
    )
    announce(f"{words}: {event} {event.place}", areas=sorted(set(fire_side)), alert=True)
    return Outcome(f"{words} ON {event}, {_card_words(turnout(event))}", event)


def _card_words(card: Turnout | None) -> str:
    if card is None:
        return "NO RUN CARD"
    if not card.companies:
        return card.short or "CARD CALLS FOR NO MORE"
    calls = f"CARD CALLS FOR {' '.join(unit.name for unit, _ in card.companies)}"
    return f"{calls}, {card.short}" if card.short else calls
