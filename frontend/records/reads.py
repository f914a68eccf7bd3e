"""Who looked at which list elements."""

from datetime import datetime, time, timedelta

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from addressing.lists import queries
from agency.actors import actor_of
from frontend.pages import page
from frontend.records.forms import DAY

ENTRIES = 100


class ReadsForm(forms.Form):
    user = forms.CharField(label="User name", required=False, max_length=60)
    event = forms.RegexField(
        r"^[0-9]{2}-[0-9]{6}$",
        label="Event",
        required=False,
        widget=forms.TextInput({"placeholder": "26-000123"}),
        error_messages={"invalid": "Give the whole number, such as 26-000123."},
    )
    element = forms.IntegerField(label="Element number", required=False, min_value=1)
    day = forms.DateField(label="On or before", required=False, widget=DAY)
    before = forms.IntegerField(required=False, widget=forms.HiddenInput)


@page("list-reads")
def reads(request: HttpRequest) -> HttpResponse:
    form = ReadsForm(request.GET, label_suffix="")
    entries = []
    if form.is_valid():
        asked = form.cleaned_data
        found = queries.reads(user=asked["user"], event=asked["event"], element=asked["element"])
        if asked["day"] and asked["day"] < timezone.localdate():
            midnight = datetime.combine(asked["day"], time(), timezone.get_current_timezone())
            found = found.filter(at__lt=midnight + timedelta(days=1))
        if asked["before"]:
            found = found.filter(seq__lt=asked["before"])
        entries = list(found[:ENTRIES])
    dept = actor_of(request).dept
    context = {
        "form": form,
        "reads": [read for entry in entries for read in queries.reads_in(entry, dept)],
        "older": entries[-1].seq if len(entries) == ENTRIES else None,
    }
    return render(request, "frontend/records/reads.html", context)
