"""Giving a company its turn, and logging what came of it."""

from django.db.models import F, Max, Q

from agency.actors import DISPATCHERS, Actor
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from complaints.actions.editing import require_open
from complaints.actions.timeline import tell_timeline
from complaints.models import Event
from dispatch.tows.models import TowAnswer, TowCompany, TowTurn
from dispatch.tows.syntax import STANDARD

PASSED = (TowAnswer.DECLINED, TowAnswer.NO_ANSWER)


@journalled
def next_tow(*, actor: Actor, event: Event, rotation: str = STANDARD) -> Outcome:
    """The turn is taken at once, so that two dispatchers never get the same one."""
    actor.require(*DISPATCHERS)
    require_open(event)
    turns = list(TowTurn.objects.filter(event=event, rotation=rotation))
    if awaited := next((turn for turn in turns if not turn.answer), None):
        return Outcome(f"UNLOGGED {_named(awaited)}", event, _how_to_log(awaited))
    companies = _untried(event, rotation) or _in_turn(rotation)
    if not companies:
        known = {r for one in TowCompany.objects.filter(retired=False) for r in one.rotations}
        if not known:
            refuse("NO TOW COMPANY IS SET UP: AN ADMIN ADDS THEM")
        refuse(f"NO TOW ROTATION {rotation[:20]}: USE {' '.join(sorted(known))}")
    turn = _give_turn(event, companies[0], rotation)
    coming = [
        f"{one.company} HAS ACCEPTED A TOW FOR {event} ALREADY"
        for one in turns
        if one.answer == TowAnswer.ACCEPTED
    ]
    return Outcome(_named(turn), event, [*coming, *_how_to_log(turn)])


@journalled
def log_tow(*, actor: Actor, event: Event, answer: TowAnswer, note: str = "") -> Outcome:
    """If the company is not coming, the next one that has not been tried gets its turn."""
    actor.require(*DISPATCHERS)
    turn, note = _awaited(event, note)
    said = str(answer.label).upper()
    if turn:
        turn.answer, turn.answered_at = answer, now()
        turn.save()
        kept = " KEEPS ITS TURN" if answer == TowAnswer.OWNER else ""
        said += f": {turn.company}{kept}"
    elif answer != TowAnswer.OWNER:
        refuse(f"NO TOW COMPANY'S ANSWER IS AWAITED ON {event}: TW.{event} GIVES THE NEXT")
    which = _kind(turn.rotation if turn else STANDARD)
    tell_timeline(event, "tow", f"{which}, {said}" + (f" ({note})" if note else ""))
    if not (turn and answer in PASSED and event.is_open):
        return Outcome(f"{which} FOR {event}, {said}", event)
    if not (others := _untried(event, turn.rotation)):
        return Outcome("NO TOW IS COMING: EVERY COMPANY HAS BEEN TRIED", event, [said])
    following = _give_turn(event, others[0], turn.rotation)
    return Outcome(f"NEXT {_named(following)}", event, [*_how_to_log(following), said])


def _in_turn(rotation: str) -> list[TowCompany]:
    """Whoever has waited longest comes first. An owner's choice does not count as a turn."""
    counted = Q(turns__rotation=rotation, turns__answer__in=["", TowAnswer.ACCEPTED, *PASSED])
    companies = TowCompany.objects.filter(retired=False).alias(last=Max("turns", filter=counted))
    ordered = companies.order_by(F("last").asc(nulls_first=True), "id")
    return [company for company in ordered if rotation in company.rotations]


def _untried(event: Event, rotation: str) -> list[TowCompany]:
    turns = TowTurn.objects.filter(event=event, rotation=rotation, answer__in=PASSED)
    tried = {turn.company_id for turn in turns}
    return [company for company in _in_turn(rotation) if company.pk not in tried]


def _give_turn(event: Event, company: TowCompany, rotation: str) -> TowTurn:
    turn = TowTurn(event=event, company=company, rotation=rotation, at=now())
    turn.save()
    tell_timeline(event, "tow", f"{_kind(rotation)}, NEXT IN TURN: {turn}")
    return turn


def _awaited(event: Event, note: str) -> tuple[TowTurn | None, str]:
    """The turn that an answer is about, and the note without the rotation that named it."""
    turns = {turn.rotation: turn for turn in TowTurn.objects.filter(event=event, answer="")}
    first, _, rest = note.partition(".")
    if (named := first.strip().upper()) in turns:
        return turns[named], rest.strip()
    if named == STANDARD or TowCompany.objects.filter(equipment__contains=[named]).exists():
        return None, note
    if len(turns) > 1:
        refuse(f"SAY WHICH TOW: ADD .{' OR .'.join(turns)} AFTER THE ANSWER")
    return next(iter(turns.values()), None), note


def _kind(rotation: str) -> str:
    return "TOW" if rotation == STANDARD else f"{rotation} TOW"


def _named(turn: TowTurn) -> str:
    """Short, because a console cuts a long answer off before the telephone number."""
    return f"{_kind(turn.rotation)}: {turn}"


def _how_to_log(turn: TowTurn) -> list[str]:
    how = f"LOG IT: TW.{turn.event}.A ACCEPTED, .D DECLINED, .N NO ANSWER, .O OWNER'S CHOICE"
    return list(filter(None, [turn.company.notes, how]))
