from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from agency.codes.queries import casualty_types_without_fire
from frontend import tables
from frontend.pages import page, pages_of
from frontend.setup import beats_in_no_area, setup_steps


@login_required
def home(request: HttpRequest) -> HttpResponse:
    pages = pages_of(request)
    for one in pages:
        if getattr(request.user, "role", None) in one.home_of:
            return redirect(one.route)
    return render(request, "frontend/home.html", {"pages": pages})


def live(request: HttpRequest, template: str, **context: object) -> HttpResponse:
    context |= {"now": timezone.now(), "csrf_cookie": settings.CSRF_COOKIE_NAME}
    context["tables"] = tables.for_browser()
    return render(request, template, context)


@page("calls")
def calls(request: HttpRequest) -> HttpResponse:
    panes = ["call-1", "call-2", "call-3"]
    return live(request, "frontend/calls.html", panes=panes, details=tables.mask_fields())


@page("dispatch")
def dispatch(request: HttpRequest) -> HttpResponse:
    return live(
        request,
        "frontend/dispatch.html",
        panes=["upper", "lower"],
        details=tables.mask_fields(),
        with_lists=True,
    )


@page("dispatch")
def boards(request: HttpRequest) -> HttpResponse:
    return live(request, "frontend/boards.html")


@page("monitor")
def monitor(request: HttpRequest) -> HttpResponse:
    return live(request, "frontend/monitor.html", columns=tables.monitor_columns())


@page("map")
def live_map(request: HttpRequest) -> HttpResponse:
    return live(request, "frontend/map.html")


@page("mobile")
def mobile(request: HttpRequest) -> HttpResponse:
    return live(request, "frontend/mobile.html")


@page("supervisor")
def supervisor(request: HttpRequest) -> HttpResponse:
    return live(request, "frontend/supervisor.html")


@page("setup")
def setup(request: HttpRequest) -> HttpResponse:
    steps = setup_steps()
    following = next((step for step in steps if not step.done and not step.optional), None)
    context = {
        "steps": steps,
        "following": following,
        "strays": beats_in_no_area(),
        "without_fire": casualty_types_without_fire(),
    }
    return render(request, "frontend/setup.html", context)
