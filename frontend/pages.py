"""The one list of pages: it makes the navigation, and decides who may open each."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

from agency.models import Role

View = Callable[..., HttpResponse]
ROOM = (Role.COMPLAINT, Role.DISPATCHER, Role.SUPERVISOR)
ON_A_WALL = ("monitor", "map")


@dataclass(frozen=True)
class Page:
    route: str
    title: str
    about: str
    roles: tuple[Role, ...]
    home_of: tuple[Role, ...] = ()
    own_window: bool = False


PAGES = (
    Page("mobile", "Mobile", "Your unit's terminal.", (Role.OFFICER,), home_of=(Role.OFFICER,)),
    Page(
        "supervisor",
        "Room",
        "Every area's backlog, who holds what, and alerts.",
        (Role.SUPERVISOR,),
        home_of=(Role.SUPERVISOR,),
    ),
    Page("calls", "Calls", "Take calls and route them.", ROOM, home_of=(Role.COMPLAINT,)),
    Page(
        "dispatch",
        "Dispatch",
        "Send units to events and clear them.",
        (Role.DISPATCHER, Role.SUPERVISOR),
        home_of=(Role.DISPATCHER,),
    ),
    Page(
        "monitor",
        "Monitor",
        "Every unit and waiting call, live, for a wall or a second screen.",
        (*ROOM, Role.MANAGER, Role.ADMIN),
        own_window=True,
    ),
    Page(
        "map",
        "Map",
        "Events and cars on the city's streets, live.",
        (*ROOM, Role.MANAGER, Role.ADMIN),
        own_window=True,
    ),
    Page(
        "records",
        "Records",
        "Warrants and the other lists, and calls that need no unit.",
        (Role.RECORDS,),
        home_of=(Role.RECORDS,),
    ),
    Page(
        "reports",
        "Reports",
        "Management reports and crime returns, now or on a schedule.",
        (Role.MANAGER, Role.SUPERVISOR, Role.RECORDS),
        home_of=(Role.MANAGER,),
    ),
    Page(
        "outage",
        "Paper",
        "Failure records, the log, and entering cards after an outage.",
        (Role.DISPATCHER, Role.SUPERVISOR),
        own_window=True,
    ),
    Page("planning", "Planning", "How many people and cars.", (Role.MANAGER, Role.SUPERVISOR)),
    Page(
        "events",
        "Events",
        "Search all events, and read their timelines.",
        (*ROOM, Role.RECORDS, Role.MANAGER),
        own_window=True,
    ),
    Page("list-reads", "List reads", "Who read which list entry.", (Role.SUPERVISOR,)),
    Page("setup", "Setup", "What is loaded so far.", (Role.ADMIN,), home_of=(Role.ADMIN,)),
    Page("geofile", "Geofile", "Correct streets and addresses, and check them.", (Role.ADMIN,)),
    Page(
        "upload-new",
        "Upload",
        "Load a file, after a preview.",
        (Role.ADMIN, Role.RECORDS, Role.MANAGER),
    ),
    Page("admin:index", "Admin", "Users, areas, code tables and the journal.", (Role.ADMIN,)),
)


def pages_of(request: HttpRequest) -> list[Page]:
    role = getattr(request.user, "role", None)
    on_a_wall = getattr(request.user, "wall", False)
    return [
        page for page in PAGES if role in page.roles and (page.route in ON_A_WALL or not on_a_wall)
    ]


def route_of(request: HttpRequest) -> str | None:
    """The page in the list that this request is for, or for a part of."""
    match = request.resolver_match
    return getattr(match.func, "page", None) if match else None


def page(route: str) -> Callable[[View], View]:
    """Open a view only to the roles that the list gives for its route."""

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, **parts: object) -> HttpResponse:
            if not any(one.route == route for one in pages_of(request)):
                raise PermissionDenied
            return view(request, **parts)

        vars(guarded)["page"] = route
        return never_cache(login_required(guarded))

    return guard
