"""The page of scheduled calls, where one can be made to repeat."""

from datetime import date, datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_POST

from agency.actors import actor_of
from agency.errors import Refusal
from agency.journal import first_time, now, writing
from agency.models import Area, Dept, EventType, Settings
from complaints.form import FIELDS, MAX_FIELD, MAX_REMARK, Edit
from dispatch.reference.spelling import DAYS
from dispatch.scheduled import actions
from dispatch.scheduled.queries import pending, repetition, spoken
from dispatch.scheduled.times import OnTheClock, next_moment
from frontend.pages import page
from frontend.records.forms import DAY, LOCATION, Mask


def _near(day: date) -> None:
    if abs(day.year - timezone.now().year) > 10:
        raise forms.ValidationError("Enter a date within ten years.")


class ScheduleForm(Mask):
    LOC = forms.CharField(label="Location", max_length=MAX_FIELD, widget=LOCATION)
    TYPE = forms.ModelChoiceField(
        EventType.objects.filter(retired=False), label="Type", empty_label="Choose"
    )
    precedence = forms.TypedChoiceField(
        choices=[("", "The type's"), *((n, str(n)) for n in range(5))],
        coerce=int,
        empty_value=None,
        required=False,
    )
    DPT = forms.ChoiceField(
        label="Department", choices=[("", "The type's"), *Dept.choices], required=False
    )
    area = forms.ModelChoiceField(
        Area.objects.exclude(kind="phone"), empty_label="The beat's", required=False
    )
    NAM = forms.CharField(label="Asked for by", max_length=MAX_FIELD, required=False)
    PHN = forms.CharField(label="Telephone", max_length=MAX_FIELD, required=False)
    RE = forms.CharField(
        label="Remark", max_length=MAX_REMARK, required=False, widget=forms.Textarea({"rows": 2})
    )
    first_day = forms.DateField(initial=timezone.localdate, widget=DAY, validators=[_near])
    clock = forms.TimeField(label="Time", widget=forms.TimeInput({"placeholder": "08:00"}))
    weekdays = forms.TypedMultipleChoiceField(
        label="Repeat on",
        choices=[(number, day.capitalize()) for number, day in enumerate(DAYS)],
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple({"class": "weekdays"}),
    )
    last_day = forms.DateField(
        required=False, widget=DAY, validators=[_near], help_text="If it repeats. Empty for no end."
    )

    def clean(self) -> None:
        if self.cleaned_data.get("last_day") and not self.cleaned_data.get("weekdays"):
            self.add_error("weekdays", "Choose the days on which it repeats.")


@page("calls")
def scheduled(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    form = ScheduleForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        typed, kind = form.cleaned_data, form.cleaned_data["TYPE"]
        # As on the console, the type suggests the departments.
        coded = typed | {"TYPE": kind.code, "DPT": typed["DPT"] or kind.dept}
        edit = Edit.of({name: text for name, text in coded.items() if name in FIELDS and text})
        edit.locate({})
        try:
            with writing(actor):
                if first_time(typed["form_id"]):
                    how = {name: typed[name] for name in ("precedence", "area")}
                    done = actions.schedule_call(actor=actor, edit=edit, when=_when(typed), **how)
                    messages.success(request, done.message)
            return redirect("scheduled")
        except Refusal as refusal:
            form.refused(refusal)
    calls = [(call, spoken(call.due_at), repetition(call)) for call in pending()]
    return render(request, "frontend/scheduled.html", {"form": form, "calls": calls})


def _when(typed: dict[str, Any]) -> datetime | actions.Weekly:
    day, clock = typed["first_day"], typed["clock"]
    if typed["weekdays"]:
        return actions.Weekly(clock, typed["weekdays"], day, typed["last_day"])
    once = OnTheClock(clock, day.month, day.day, day.year)
    return next_moment(once, now(), Settings.current_zone())


@page("calls")
@require_POST
def cancel(request: HttpRequest, key: int) -> HttpResponse:
    try:
        messages.success(
            request, actions.cancel_scheduled(actor=actor_of(request), key=key).message
        )
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("scheduled")


urlpatterns = [
    path("scheduled", scheduled, name="scheduled"),
    path("scheduled/<int:key>/cancel", cancel, name="scheduled-cancel"),
]
