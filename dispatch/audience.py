"""Who may see what. Answers, snapshots and pushed changes all pass through this one filter."""

from typing import NamedTuple, Self, cast

from addressing.lists.search import shown_to
from agency.actors import DISPATCHERS, OPERATORS, SYSTEM, Actor
from agency.journal.record import Json
from agency.models import Dept, Role
from complaints.fields import FORM_FIELDS
from complaints.models import HIT, EventState

PUBLIC_FIELDS = tuple(name for name, row in FORM_FIELDS.items() if row.public)

_EVERYONE = frozenset((*Role.values, SYSTEM))
#: The roles that get each kind of live row. A kind that is not listed goes to nobody.
SEEN_BY: dict[str, frozenset[str]] = {
    "settings": _EVERYONE,
    "area": _EVERYONE,
    "event": _EVERYONE,
    "unit": _EVERYONE,
    "assignment": _EVERYONE,
    "message": _EVERYONE,
    "remark": frozenset((*OPERATORS, Role.OFFICER, SYSTEM)),
    "alert": frozenset((Role.SUPERVISOR,)),
    "lookout": frozenset((*DISPATCHERS, Role.OFFICER)),
}


class Audience(NamedTuple):
    """Users who see the same. A change is encoded once for each audience, not for each socket."""

    role: str
    #: Fire staff never get the police lists' flags.
    dept: str

    @classmethod
    def of(cls, actor: Actor) -> Self:
        # Whoever walks past can read a wall, so it gets no more than a manager does.
        role = Role.MANAGER.value if actor.user and actor.user.wall else actor.role
        return cls(role, Dept.FIRE.value if actor.dept == Dept.FIRE else "")

    @property
    def narrative(self) -> bool:
        """Managers and admins watch the board without callers' details or narrative."""
        return self.role in SEEN_BY["remark"]

    @property
    def police_text(self) -> bool:
        return self.dept != Dept.FIRE and self.role in (*DISPATCHERS, Role.OFFICER)

    def sees(self, kind: str, state: Json | None) -> bool:
        if self.role not in SEEN_BY.get(kind, ()):
            return False
        return self.police_text or not (state and state.get("police_only"))

    def shown(self, kind: str, state: Json) -> Json:
        if kind != "event":
            return state
        state = state | {"location": shown_to(self.dept, state["location"])}
        if state.get("hits") and not self.police_text:
            state["hits"] = [HIT]
        for name in () if self.police_text else ("people", "vehicles"):
            unchecked = [party | {"check": None} for party in state.get(name, ())]
            state[name] = unchecked if self.narrative else []
        if not self.narrative:
            state["form"] = {k: v if k in PUBLIC_FIELDS else "" for k, v in state["form"].items()}
        return state

    def event(self, state: EventState) -> EventState:
        return cast(EventState, self.shown("event", dict(state)))

    def rows(self, rows: list[Json]) -> list[Json]:
        """Filter the rows of one journal entry."""
        return [
            row | {"state": row["state"] and self.shown(row["kind"], row["state"])}
            for row in rows
            if self.sees(row["kind"], row["state"])
        ]
