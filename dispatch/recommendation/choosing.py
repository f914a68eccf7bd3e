"""The nearest units that meet what the event still needs."""

from dataclasses import dataclass, field, replace

from agency.codes.queries import types_coded
from agency.models import EventType
from complaints.actions.editing import require_open
from complaints.models import Event
from dispatch.fire.queries import turnout
from dispatch.language.grammar import MAX_UNITS
from dispatch.recommendation.ranking import Candidate, interruptible, ranked
from dispatch.units.queries import units_on

OTHERS_SHOWN = 8
BUSY_SHOWN = 4


@dataclass(frozen=True)
class Recommendation:
    event: Event
    #: No more than one command can send. The rest are recommended once these have gone.
    units: list[Candidate]
    others: list[Candidate]
    needs: str
    #: What the available units cannot supply.
    short: str = ""
    #: Cars to pre-empt, which are nearer than a recommended one or would make up what is short.
    busy: list[Candidate] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [one.unit.name for one in self.units]

    @property
    def command(self) -> str:
        return ".".join(["D", self.event.number, *self.names]) if self.units else ""

    def lines(self) -> list[str]:
        def rows(candidates: list[Candidate]) -> list[str]:
            return [
                f"  {one.unit.name + '*' * (len(one.unit.officers) > 1):<8} {one.reason}"
                for one in candidates
            ]

        event = self.event
        lines = [f"EVENT {event} {event.marked_type} {event.place}", self.needs, self.short]
        if self.units:
            lines += [f"RECOMMEND {self.command}", *rows(self.units)]
        if self.busy:
            command = f"PE.{event}.{self.busy[0].unit}"
            lines += [f"BUSY, BUT COULD BE PRE-EMPTED: {command}", *rows(self.busy)]
        if self.others:
            lines += ["NEXT NEAREST", *rows(self.others)]
        return list(filter(None, lines))


def recommend(event: Event) -> Recommendation:
    require_open(event)
    nearest = ranked(event)
    if (card := turnout(event)) is None:
        chosen, needs, short = _to_meet_needs(event, nearest)
    else:
        chosen = [Candidate(unit, "run_card", reason) for unit, reason in card.companies]
        needs, short = f"BY THE RUN CARD: {len(chosen) or 'NO'} MORE TO SEND", card.short
    taken = {one.unit.pk for one in chosen}
    others = chosen[MAX_UNITS:] + [one for one in nearest if one.unit.pk not in taken]
    busy = interruptible(event) if chosen or short else []
    busy = [one for one in busy if short or one.rank < chosen[-1].rank][:BUSY_SHOWN]
    return Recommendation(event, chosen[:MAX_UNITS], others[:OTHERS_SHOWN], needs, short, busy)


def _to_meet_needs(event: Event, nearest: list[Candidate]) -> tuple[list[Candidate], str, str]:
    kind, present = types_coded.first(event.type) or EventType(), units_on(event.number)
    carried = {word for unit in present for word in unit.equipment}
    on_it = sum(len(unit.officers) for unit in present)
    chosen: dict[int, Candidate] = {}
    lacking = []
    for word in kind.equipment:
        if word in carried:
            continue
        if one := next((one for one in nearest if word in one.unit.equipment), None):
            has = " ".join(word for word in kind.equipment if word in one.unit.equipment)
            chosen[one.unit.pk] = replace(one, reason=f"{one.reason}, HAS {has}")
            carried.update(one.unit.equipment)
        else:
            lacking.append(word)
    wanted = kind.officers - on_it - sum(len(one.unit.officers) for one in chosen.values())
    for one in nearest:
        if wanted > 0 and one.unit.pk not in chosen:
            chosen[one.unit.pk] = one
            wanted -= len(one.unit.officers)
    if wanted > 0:
        lacking.append(_officers(wanted))
    needs = f"NEEDS {', '.join([_officers(kind.officers), *kind.equipment])}; {on_it} ASSIGNED"
    short = f"SHORT OF {', '.join(lacking)}" if lacking else ""
    return [chosen[one.unit.pk] for one in nearest if one.unit.pk in chosen], needs, short


def _officers(count: int) -> str:
    return f"{count} OFFICER{'S' * (count != 1)}"
