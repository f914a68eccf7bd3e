"""Who is acting, and from which areas."""

from dataclasses import dataclass, replace
from typing import Self

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest

from agency.areas.models import Area
from agency.database.sql import compiled
from agency.errors import Denied
from agency.people.models import Role, User

OPERATORS = (Role.COMPLAINT, Role.DISPATCHER, Role.SUPERVISOR)
DISPATCHERS = (Role.DISPATCHER, Role.SUPERVISOR)
#: Who may follow the live board.
WATCHERS = (*OPERATORS, Role.MANAGER, Role.ADMIN)

SYSTEM = "system"


@dataclass(frozen=True)
class Actor:
    name: str
    role: str
    serial: str = ""
    dept: str = ""
    user: User | None = None
    #: At a console, whose silence can be noticed, and not behind an API token.
    at_console: bool = False
    #: The areas held, first taken first. Empty until `seated` has read them.
    areas: tuple[Area, ...] = ()

    @classmethod
    def of(cls, user: User, *, at_console: bool = False) -> Self:
        return cls(user.username, user.role, user.serial, user.dept, user, at_console)

    @classmethod
    def system(cls, name: str) -> Self:
        """A timer or the command line. The brackets keep it apart from any user's name."""
        return cls(f"({name})", SYSTEM)

    def seated(self) -> Self:
        """Read the areas held. Do it under the write lock where a change depends on them."""
        if self.user is None:
            return self
        return replace(self, areas=tuple(_areas_held(self.user.pk)))

    def has_role(self, *roles: str) -> bool:
        return self.role == SYSTEM or self.role in roles

    def require(self, *roles: str) -> None:
        if not self.has_role(*roles):
            raise Denied(f"NOT OPEN TO THE {Role(self.role).label.upper()} ROLE")

    @property
    def position(self) -> str:
        return self.areas[0].name if self.areas else ""

    @property
    def area_names(self) -> list[str]:
        return [area.name for area in self.areas]

    def works(self, area: Area) -> bool:
        """Whether the actor holds the area, or stands in for it while it has no operator."""
        return not set(area.shown_at).isdisjoint(self.area_names)

    def owns(self, area: Area) -> bool:
        return self.has_role(Role.SUPERVISOR) or self.works(area)


@compiled
def _areas_held(user: int) -> QuerySet[Area]:
    return Area.objects.filter(operator=user).order_by("held_since")


def actor_of(request: HttpRequest) -> Actor:
    """Of a page. The API has its own, which tells a console from a token."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return Actor.of(request.user)
