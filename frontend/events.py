"""The search of all events, and the whole story of one."""

from datetime import datetime, time, timedelta

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils import timezone

from agency.actors import actor_of
from agency.database.snapshots import one_instant
from agency.errors import BadInput
from agency.journal import note, writing
from complaints.actions.routing import OLD
from complaints.actions.timeline import note_reading
from complaints.fields import FORM_FIELDS, ON_MASK
from complaints.models import Event
from dispatch.events import search
from dispatch.history.readers import Reader
from dispatch.history.timeline import timeline_of
from frontend.pages import page

WAYS = [("", "Anything"), *((way, way.capitalize()) for way in search.WAYS if way != "form")]


class SearchForm(forms.Form):
    q = forms.CharField(label="Search for", max_length=200, required=False)
    by = forms.ChoiceField(label="In", choices=WAYS, required=False)
    until = forms.DateField(
        label="On or before", required=False, widget=forms.DateInput({"type": "date"})
    )

    def leave_out_callers(self) -> None:
        ways = [(way, label) for way, label in WAYS if way in ("", *search.WITHOUT_CALLERS)]
        self.fields["by"] = forms.ChoiceField(label="In", choices=ways, required=False)

    def clean_until(self) -> datetime | None:
        day = self.cleaned_data["until"]
        if day and not 1900 < day.year < 9000:
            raise forms.ValidationError("Enter a date of this era.")
        zone = timezone.get_current_timezone()
        return day and datetime.combine(day + timedelta(days=1), time(), zone)


@page("events")
def find(request: HttpRequest) -> HttpResponse:
    form, events = SearchForm(request.GET, label_suffix=""), []
    callers = Reader(actor_of(request)).sees_callers
    if not callers:
        form.leave_out_callers()
    if form.is_valid():
        text, by, until = (form.cleaned_data[name] for name in ("q", "by", "until"))
        try:
            events = search.find_events(text, by, before=until, callers=callers)
        except BadInput as error:
            form.add_error("q", str(error))
        with writing(actor_of(request), "search_events"):
            note("events", "search", text=text, by=by, before=until)
    context = {"form": form, "events": events, "most": search.MOST_FOUND, "callers": callers}
    return render(request, "frontend/events/search.html", context)


@page("events")
def show(request: HttpRequest, number: str) -> HttpResponse:
    reader = Reader(actor_of(request))
    with one_instant():
        event = get_object_or_404(Event, pk=number)
        entries = timeline_of(event, reader)
    note_reading(reader.actor, event)
    form, zone = reader.form(event.form), timezone.get_current_timezone()
    # Spelled here, because the template's date filter is slow over hundreds of lines.
    times = (datetime.fromisoformat(entry["at"]).astimezone(zone) for entry in entries)
    context = {
        "event": event,
        "old": event.closed_at and timezone.now() - event.closed_at > OLD,
        "details": [
            (FORM_FIELDS[name].full_name, form[name]) for name in ON_MASK if form.get(name)
        ],
        "hits": reader.audience.event(event.live_state())["hits"],
        "parties": event.listed_parties() if reader.sees_callers else [],
        "with_checks": reader.audience.police_text,
        "assignments": event.assignments.select_related("unit"),
        "timeline": [
            (f"{at:%Y-%m-%d %Z}", f"{at:%H:%M:%S}", entry["who"], entry["kind"], entry["text"])
            for at, entry in zip(times, entries, strict=True)
        ],
    }
    return render(request, "frontend/events/event.html", context)


urlpatterns = [
    path("events", find, name="events"),
    path("events/<str:number>", show, name="event"),
]
