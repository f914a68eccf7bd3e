"""What an officer does on the terminal itself."""

from agency.actors import Actor
from agency.journal import Outcome, journalled
from dispatch.units.actions import require_command_of
from dispatch.units.models import Unit


@journalled
def mark_changes_seen(*, actor: Actor, unit: Unit, latest: int) -> Outcome:
    """The officer has seen the change with this id, and those before it."""
    require_command_of(actor, unit)
    unit.changes = [one for one in unit.changes if one["id"] > latest]
    unit.save()
    return Outcome(f"{unit} HAS SEEN THE CHANGES")
