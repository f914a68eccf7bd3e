"""Entering a call that needs no unit."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from agency.actors import actor_of
from agency.codes.queries import BACKUP
from agency.errors import Refusal
from agency.journal import first_time, writing
from agency.models import Dept, Disposition, EventType, MirCode
from complaints.actions.no_unit import ORIGINS, file_report
from complaints.form import FIELDS, MAX_FIELD, MAX_REMARK, Edit
from complaints.models import Event, Kind
from frontend.pages import page
from frontend.records.forms import LOCATION, Mask


def _optional(label: str) -> forms.CharField:
    return forms.CharField(label=label, max_length=MAX_FIELD, required=False)


def _code(label: str, codes: Any, **options: Any) -> "forms.ModelChoiceField[Any]":
    current = codes.filter(retired=False)
    return forms.ModelChoiceField(current, label=label, empty_label="Choose", **options)


class ReportForm(Mask):
    LOC = forms.CharField(label="Location", max_length=MAX_FIELD, widget=LOCATION)
    LOC.widget.attrs["autofocus"] = True
    origin = forms.ChoiceField(label="Kind of report", choices=ORIGINS)
    TYPE = _code("Type", EventType.objects)
    mir = _code("MIR code", MirCode.objects.filter(heading=False))
    disposition = _code("Disposition", Disposition.objects.exclude(code=BACKUP), initial="C")
    BEAT = _optional("Beat, if the location gives none")
    NAM = _optional("Reported by")
    PHN = _optional("Telephone")
    ADR = _optional("Their address")
    VEH = _optional("Vehicle and plate")
    S1 = _optional("Serial of the officer to credit")
    S2 = _optional("Serial of a second officer to credit")
    RE = forms.CharField(
        label="Narrative", max_length=MAX_REMARK, widget=forms.Textarea({"rows": 4})
    )


@page("records")
def report(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    form = ReportForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        typed = {name: getattr(value, "code", value) for name, value in form.cleaned_data.items()}
        dept = {"DPT": actor.dept} if actor.dept == Dept.FIRE else {}
        edit = Edit.of(
            {name: text for name, text in typed.items() if name in FIELDS and text} | dept
        )
        edit.locate({})
        try:
            with writing(actor):
                if first_time(typed["form_id"]):
                    codes = {name: typed[name] for name in ("origin", "mir", "disposition")}
                    messages.success(request, file_report(actor=actor, edit=edit, **codes).message)
            return redirect("records-report")
        except Refusal as refusal:
            form.refused(refusal)
    latest = Event.objects.filter(kind=Kind.NO_UNIT, taken_by=actor.serial).order_by("-routed_at")
    context = {"form": form, "latest": latest[:10], "tab": "report"}
    return render(request, "frontend/records/report.html", context)
