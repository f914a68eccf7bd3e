"""Which beats a unit patrols."""

from collections.abc import Sequence

from agency.actors import DISPATCHERS, Actor
from agency.errors import refuse
from agency.journal import Outcome, journalled
from agency.queries import all_areas
from agency.zeros import listed_as
from dispatch.models import Unit


@journalled
def give_beats(*, actor: Actor, unit: Unit, beats: Sequence[str]) -> Outcome:
    """In place of those that it had. A leading zero may be left out."""
    actor.require(*DISPATCHERS)
    known = [beat for area in all_areas() for beat in area.beats]
    found = (listed_as(beat, known) or refuse(f"NO AREA HAS BEAT {beat}") for beat in beats)
    unit.beats = list(dict.fromkeys(found))
    unit.save()
    return Outcome(f"{unit} BEATS: {' '.join(unit.beats) or 'NONE'}", unit)
