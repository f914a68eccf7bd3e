"""The worklist, a case and its mask, and the cases behind a figure."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from agency.actors import Actor, actor_of
from agency.journal import note, writing
from agency.models import Settings
from complaints.cases import actions, queries
from complaints.cases.models import TYPED, Case
from complaints.models import Event
from frontend.cases import wording
from frontend.cases.forms import CaseForm
from frontend.pages import View
from reports.crime import returns
from reports.crime.lines import LINES
from reports.crime.offenses import offence_names

PAGE = 50


def open_if(allowed: Callable[[Actor], bool]) -> Callable[[View], View]:
    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, **parts: object) -> HttpResponse:
            if not allowed(actor_of(request)):
                raise PermissionDenied
            return view(request, **parts)

        vars(guarded)["page"] = "records"
        return never_cache(login_required(guarded))

    return guard


def _render(request: HttpRequest, name: str, **context: Any) -> HttpResponse:
    shared = {"tab": "cases", "clerk": queries.may_clear(actor_of(request))}
    return render(request, f"frontend/cases/{name}.html", shared | context)


def _events(number: str) -> list[Event]:
    events = queries.police_events().filter(case_number=number).prefetch_related("remarks")
    if not events:
        raise Http404
    return list(events)


@open_if(queries.may_clear)
def worklist(request: HttpRequest) -> HttpResponse:
    if typed := request.GET.get("number", "").replace("\0", "").strip()[:20]:
        if number := queries.case_number(typed):
            entered = Case.objects.filter(number=number).exists()
            return redirect("case" if entered else "case-mask", number)
        messages.error(request, f"No police event has the case number {typed}.")
    waiting = queries.waiting().order_by("case_number", "opened_at").distinct("case_number")
    rows = Paginator(waiting, PAGE).get_page(request.GET.get("page"))
    return _render(request, "worklist", rows=rows, typed=typed)


@open_if(queries.may_clear)
def edit_list(request: HttpRequest) -> HttpResponse:
    cases = Case.objects.exclude(gaps="").order_by("-day", "number")
    rows = Paginator(cases, PAGE).get_page(request.GET.get("page"))
    return _render(request, "edit_list", rows=rows, tab="edits")


@open_if(queries.may_read)
def show(request: HttpRequest, number: str) -> HttpResponse:
    events, case = _events(number), Case.objects.filter(number=number).first()
    with writing(actor_of(request), "read_case"):
        note("case_read", number)
    values = [(label, wording.lines(n, getattr(case, n, None))) for n, label in TYPED.items()]
    history = [(entry, wording.changes(entry)) for entry in queries.history(number)]
    return _render(
        request, "case", number=number, case=case, events=events, values=values, history=history
    )


@open_if(queries.may_clear)
def mask(request: HttpRequest, number: str) -> HttpResponse:
    events = _events(number)
    case = Case.objects.filter(number=number).first()
    form = CaseForm(
        case or queries.prefilled(events[0], Settings.current().zone, events[1:]),
        request.POST if request.method == "POST" else None,
    )
    if form.is_valid():
        typed, seen = form.typed(), form.cleaned_data["seen"]
        try:
            done = actions.save_case(actor=actor_of(request), number=number, typed=typed, seen=seen)
        except actions.Clash as clash:
            form.clashed(clash)
        except actions.Faults as refusal:
            for name, message in refusal.faults:
                form.fault(name, message)
        else:
            messages.success(request, done.message)
            if done.subject.gaps:
                messages.warning(request, f"It is on the edit list. {done.subject.gaps}")
            onward = reverse("case", args=[number]) if case else reverse("cases")
            return redirect(f"{onward}?saved={number}")
    return _render(request, "mask", number=number, case=case, events=events, form=form)


class FigureForm(forms.Form):
    line = forms.ChoiceField(choices=[(key, key) for key in LINES])
    figure = forms.ChoiceField(choices=[(key, key) for key in returns.MEASURES])
    first = forms.DateField()
    last = forms.DateField()


@open_if(queries.may_read)
def behind(request: HttpRequest) -> HttpResponse:
    form = FigureForm(request.GET)
    if not form.is_valid():
        raise Http404
    asked = form.cleaned_data
    amounts = returns.behind(asked["line"], asked["figure"], asked["first"], asked["last"])
    rows = Paginator(amounts, PAGE).get_page(request.GET.get("page"))
    cases = Case.objects.in_bulk([row["case"] for row in rows])
    money = asked["figure"] in ("stolen", "recovered") and not asked["line"].startswith("V")
    shown = returns.dollars if money else "{:,}".format
    listed = [
        (case, offence_names(case.offences), wording.lines("clearance", case.clearance), amount)
        for case, amount in ((cases[row["case"]], shown(int(row["amount"]))) for row in rows)
    ]
    return _render(
        request,
        "behind",
        rows=rows,
        listed=listed,
        asked=asked,
        line=LINES[asked["line"]].name,
        figure=returns.MEASURES[asked["figure"]][0],
        total=shown(int(amounts.aggregate(total=Sum("amount"))["total"] or 0)),
    )
