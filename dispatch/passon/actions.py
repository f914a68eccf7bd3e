"""Changing the pass-on note."""

from agency.actors import OPERATORS, Actor
from agency.errors import refuse
from agency.journal import Outcome, announce, journalled, now
from dispatch.passon.models import PassOnLine
from dispatch.passon.queries import in_full

#: A longer note would go unread.
MOST_LINES = 20


@journalled
def add_to_pass_on(*, actor: Actor, text: str) -> Outcome:
    actor.require(*OPERATORS)
    if PassOnLine.objects.count() >= MOST_LINES:
        refuse(f"THE PASS-ON NOTE HAS ITS LIMIT OF {MOST_LINES} LINES: TAKE ONE OFF WITH PX")
    line = PassOnLine(text=" ".join(text.split()), at=now(), author=actor.serial)
    line.save()
    announce("THE PASS-ON NOTE HAS A NEW LINE: PN SHOWS IT")
    return Outcome(f"ADDED {line}")


@journalled
def strike_from_pass_on(*, actor: Actor, key: int) -> Outcome:
    """The answer repeats the line, in case it was the wrong one."""
    actor.require(*OPERATORS)
    line = PassOnLine.objects.filter(pk=key).first() or refuse(f"NO PASS-ON LINE {key}")
    outcome = Outcome(f"REMOVED {line}", lines=[in_full(line)])
    line.delete()
    return outcome
