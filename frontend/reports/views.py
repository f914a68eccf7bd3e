"""The catalog, the form of one report, the library and the schedules."""

from typing import Any
from urllib.parse import urlencode
from uuid import uuid4

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import F, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.views.decorators.http import require_POST

from agency.actors import actor_of
from agency.errors import CadError
from agency.models import Job
from frontend.clicks import job_key
from frontend.pages import page
from frontend.reports.forms import AskForm, ScheduleForm, is_daily
from frontend.reports.results import result_routes
from reports.building.catalog import Report, reports
from reports.building.periods import PERIODS, period_choices
from reports.building.request import open_to
from reports.library import actions as library
from reports.models import Schedule
from reports.schedules import actions as scheduling

GROUPS = ("Operations", "Crime", "Returns")
PER_PAGE = 50


def _listed(request: HttpRequest) -> QuerySet[Job]:
    """Without each run's whole page."""
    runs = library.runs(actor_of(request))
    return runs.defer("result").annotate(formats=F("result__formats"))


def _quick_periods(report: Report) -> list[tuple[str, str]]:
    names = ["month-to-date" if report.group == "Returns" else "yesterday"]
    names += [] if is_daily(report) else ["last-month", "year-to-date"]
    return [(name, PERIODS[name][0]) for name in names]


@page("reports")
def catalogue(request: HttpRequest) -> HttpResponse:
    offered = open_to(actor_of(request)).values()
    groups: dict[str, list[object]] = {group: [] for group in GROUPS}
    for report in offered:
        groups.setdefault(report.group, []).append((report, _quick_periods(report)))
    context = {
        "groups": groups.items(),
        "runs": _listed(request)[:3],
        "form_id": uuid4(),
    }
    return render(request, "frontend/reports/catalogue.html", context)


@page("reports")
def ask(request: HttpRequest, name: str) -> HttpResponse:
    """The query string fills the form in, so other pages can link to a report."""
    actor, posted = actor_of(request), request.POST.copy() if request.method == "POST" else None
    if not (report := open_to(actor).get(name)):
        raise PermissionDenied if name in reports() else Http404
    scheduled = posted is not None and "schedule" in posted
    if posted is not None and scheduled:
        posted["period"] = posted.get("covering", "")
    form = AskForm(report, posted, initial=request.GET.dict())
    timing = ScheduleForm(report, posted if posted and "every" in posted else None)
    try:
        if form.is_valid() and not scheduled:
            wanted = form.ask()
            key = job_key(request, "report", wanted)
            job = library.ask_for_report(actor=actor, ask=wanted, key=key).subject
            return redirect("report-run", job.pk)
        if form.is_valid() and timing.is_valid():
            outcome = scheduling.add_schedule(actor=actor, ask=form.ask(), **timing.timing())
            messages.success(request, outcome.message)
            return redirect("report-schedules")
    except CadError as error:
        form.add_error(None, str(error))
    context = {
        "report": report,
        "form": form,
        "timing": timing,
        "scheduled": scheduled,
        "periods": period_choices(),
        "form_id": uuid4(),
    }
    return render(request, "frontend/reports/ask.html", context)


@page("reports")
def kept(request: HttpRequest) -> HttpResponse:
    offered, runs = open_to(actor_of(request)), _listed(request)
    if (chosen := request.GET.get("report", "")) in offered:
        runs = runs.filter(params__report=chosen)
    context = {
        "runs": Paginator(runs, PER_PAGE).get_page(request.GET.get("page")),
        "reports": offered.values(),
        "chosen": chosen,
        "days": library.REPORT.kept.days,
    }
    return render(request, "frontend/reports/library.html", context)


@page("reports")
def schedules(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    rows = [
        (one, scheduling.title_of(one), scheduling.next_ask(one), scheduling.may_remove(actor, one))
        for one in scheduling.schedules(actor)
    ]
    return render(request, "frontend/reports/schedules.html", {"schedules": rows})


@page("reports")
@require_POST
def remove_schedule(request: HttpRequest, schedule: int) -> HttpResponse:
    for found in Schedule.objects.filter(pk=schedule):
        try:
            outcome = scheduling.remove_schedule(actor=actor_of(request), schedule=found)
            messages.success(request, outcome.message)
        except CadError as error:
            messages.error(request, str(error))
    return redirect("report-schedules")


def _again(job: Job) -> dict[str, Any]:
    asked = job.params
    query = {"from": asked["from"], "to": asked["to"]}
    query |= {name: ", ".join(values) for name, values in asked["filters"].items()}
    query |= {f"option_{name}": value for name, value in asked["options"].items()}
    return {"again": f"{reverse('report-ask', args=[asked['report']])}?{urlencode(query)}"}


urlpatterns = [
    path("reports", catalogue, name="reports"),
    path("reports/library", kept, name="report-library"),
    path("reports/schedules", schedules, name="report-schedules"),
    path("reports/schedules/<int:schedule>/remove", remove_schedule, name="report-unschedule"),
    *result_routes(
        "reports/runs",
        "report-run",
        guard="reports",
        runs=library.runs,
        template="frontend/reports/run.html",
        context=_again,
    ),
    path("reports/<slug:name>", ask, name="report-ask"),
]
