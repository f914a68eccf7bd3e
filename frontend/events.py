"""The supervisor's search of all events, and the whole story of one."""

from datetime import datetime, time, timedelta

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.utils import timezone

from agency.actors import actor_of
from agency.errors import BadInput
from agency.journal import note, writing
from agency.models import Dept, JournalEntry
from complaints.actions.routing import OLD
from complaints.fields import FORM_FIELDS, ON_MASK
from complaints.models import Event
from dispatch.audience import Audience
from dispatch.events import search
from frontend.pages import page

MOST_ENTRIES = 2000
WAYS = [("", "Anything"), *((way, way.capitalize()) for way in search.WAYS if way != "form")]


class SearchForm(forms.Form):
    q = forms.CharField(label="Search for", max_length=200, required=False)
    by = forms.ChoiceField(label="In", choices=WAYS, required=False)
    until = forms.DateField(
        label="On or before", required=False, widget=forms.DateInput({"type": "date"})
    )

    def clean_until(self) -> datetime | None:
        day = self.cleaned_data["until"]
        if day and not 1900 < day.year < 9000:
            raise forms.ValidationError("Enter a date of this era.")
        zone = timezone.get_current_timezone()
        return day and datetime.combine(day + timedelta(days=1), time(), zone)


@page("events")
def find(request: HttpRequest) -> HttpResponse:
    form, events = SearchForm(request.GET, label_suffix=""), []
    if form.is_valid():
        text, by, until = (form.cleaned_data[name] for name in ("q", "by", "until"))
        try:
            events = search.find_events(text, by, before=until)
        except BadInput as error:
            form.add_error("q", str(error))
        if text:
            with writing(actor_of(request), "search_events"):
                note("events", "search", text=text, by=by)
    context = {"form": form, "events": events, "most": search.MOST_FOUND}
    return render(request, "frontend/events/search.html", context)


@page("events")
def show(request: HttpRequest, number: str) -> HttpResponse:
    event = get_object_or_404(Event, pk=number)
    entries = JournalEntry.objects.filter(subjects__contains=[f"event:{event.number}"])
    context = {
        "event": event,
        "old": event.closed_at and timezone.now() - event.closed_at > OLD,
        "details": [
            (FORM_FIELDS[name].full_name, event.form[name])
            for name in ON_MASK
            if event.form.get(name)
        ],
        "hits": Audience.of(actor_of(request)).event(event.live_state())["hits"],
        "assignments": event.assignments.select_related("unit"),
        "entries": sorted(entries.defer("body")[:MOST_ENTRIES], key=lambda entry: entry.seq),
        # An entry's answer may name a police list.
        "with_answers": actor_of(request).dept != Dept.FIRE,
    }
    return render(request, "frontend/events/event.html", context)


urlpatterns = [
    path("events", find, name="events"),
    path("events/<str:number>", show, name="event"),
]
