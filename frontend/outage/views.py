"""Failure records on demand, the log, and entering the cards after an outage."""

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils import timezone
from django.views.decorators.http import require_POST

from agency.actors import actor_of
from agency.areas.queries import all_areas
from agency.database.snapshots import one_instant
from agency.errors import BadInput, Refusal
from agency.jobs.health import job_part_away
from agency.jobs.queue import send_task
from agency.journal import first_time, note, writing
from agency.models import EventType, Role
from agency.web.downloads import inline_file
from complaints.actions.blocks import blocks_of
from complaints.actions.numbering import coming_number, move_numbers_forward
from complaints.models import Event, Series, State
from complaints.queries import open_events
from dispatch.events import search
from dispatch.failure import log
from dispatch.failure.alerts import troubles
from dispatch.failure.late_entries import enter_card
from dispatch.failure.queries import awaiting_card, pulses, records_are_late
from dispatch.failure.sheets import make_sheets
from dispatch.language.grammar import whole_number
from frontend.outage.forms import CardForm, LogForm, NumbersForm
from frontend.pages import page

TEXT = "text/plain; charset=utf-8"
ENTRIES_A_PAGE = 50


@page("outage")
def records(request: HttpRequest) -> HttpResponse:
    actor, now = actor_of(request), timezone.now()
    form = NumbersForm(request.POST if request.method == "POST" else None)
    if form.is_bound and actor.role != Role.SUPERVISOR:
        return render(request, "403.html", status=403)
    if form.is_valid():
        series, number = Series(form.cleaned_data["series"]), form.cleaned_data["number"]
        try:
            moved = move_numbers_forward(actor=actor, series=series, number=whole_number(number))
            messages.success(request, moved.message)
            return redirect("outage")
        except Refusal as refusal:
            form.add_error("number", str(refusal))
    context = {
        "form": form,
        "pulse": pulses.first(),
        "late": records_are_late(),
        "troubles": troubles(),
        "minutes": settings.FAILURE_RECORDS_SECONDS / 60,
        "printer": settings.FAILURE_PRINTER,
        "areas": [(area, blocks_of(area.name, now)) for area in all_areas() if area.on_air],
        "coming": {series.value: coming_number(series, now) for series in Series},
    }
    return render(request, "frontend/outage/records.html", context)


@page("outage")
@require_POST
def write_now(request: HttpRequest) -> HttpResponse:
    with writing(actor_of(request), "ask_for_failure_records"):
        note("records", "asked")
    working = job_part_away() in ("", "scheduler")
    if working and send_task("dispatch.tasks.write_failure_records"):
        messages.success(request, "Fresh records are on their way. Reload to see their time.")
    else:
        messages.error(
            request,
            "No worker is running to write the records. Open each area's record and print it.",
        )
    return redirect("outage")


@page("outage")
def sheet(request: HttpRequest, area: str) -> HttpResponse:
    actor = actor_of(request)
    found = next((one for one in make_sheets(actor) if one.area == area), None)
    if found is None:
        raise Http404
    return inline_file(f"{found.area}.txt", TEXT, found.text.encode())


@page("outage")
def cards(request: HttpRequest, number: str = "") -> HttpResponse:
    actor = actor_of(request)
    event = get_object_or_404(Event, pk=number) if number else None
    data = request.POST if request.method == "POST" else None
    form = CardForm(data, event, actor.dept, request.GET.get("day"))
    if form.is_valid():
        card = form.card()
        try:
            with writing(actor.seated()):
                if fresh := first_time(form.cleaned_data["form_id"]):
                    said = enter_card(actor=actor.seated(), card=card).message
            if fresh:
                messages.success(request, said)
            else:
                messages.warning(request, "That form was saved before, and is not saved again.")
            day = form.cleaned_data.get("day")
            return redirect(reverse("outage-cards") + (f"?day={day}" if day else ""))
        except Refusal as refusal:
            form.refused(refusal)
    unsent = open_events().exclude(state=State.DISPATCHED).order_by("routed_at")
    context = {
        "form": form,
        "event": event,
        "handled": awaiting_card()[:200],
        "unsent": unsent[:200],
        "types": EventType.objects.filter(retired=False),
    }
    return render(request, "frontend/outage/cards.html", context | form.parts())


@page("outage")
def show_log(request: HttpRequest) -> HttpResponse:
    form, marks, day = LogForm(request.GET, label_suffix=""), [], None
    if form.is_valid():
        text, chosen = form.cleaned_data["q"], form.cleaned_data["day"]
        day = chosen or timezone.localdate()
        try:
            if "export" in request.GET:
                content = log.export_day(actor_of(request), day).encode()
                return inline_file(f"log-{day}.txt", TEXT, content)
            if text:
                marks = log.marks_of(search.find_events(text, before=log.day_bounds(day)[1]))
            else:
                marks = log.marks_of_day(day)
            with writing(actor_of(request), "search_log"):
                note("log", "search", text=text, day=day)
        except BadInput as error:
            form.add_error(None, str(error))
    rows = Paginator(marks[::-1], ENTRIES_A_PAGE).get_page(request.GET.get("page"))
    with one_instant():
        told = list(log.entries(list(rows), actor_of(request)))
    entries = [(head, "\n".join(lines)) for head, *lines in told]
    context = {"form": form, "day": day, "rows": rows, "entries": entries}
    return render(request, "frontend/outage/log.html", context | {"most": search.MOST_FOUND})


urlpatterns = [
    path("log", show_log, name="log"),
    path("outage", records, name="outage"),
    path("outage/write", write_now, name="outage-write"),
    path("outage/records/<str:area>", sheet, name="outage-sheet"),
    path("outage/cards", cards, name="outage-cards"),
    path("outage/cards/<str:number>", cards, name="outage-card"),
]
