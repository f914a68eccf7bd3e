"""The planning tools' pages. Each tool's form is made from the inputs that it declares."""

from typing import Any
from uuid import UUID, uuid4

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.html import escape

from agency.actors import actor_of
from agency.errors import BadInput, CadError
from agency.models import Job
from frontend.clicks import job_key
from frontend.pages import page
from frontend.reports.results import result_routes
from planning import actions, queries
from planning.catalog import GROUPS, Tool, tools
from planning.inputs import MAX_FILE, Input, decoded

LATEST = 8


class ToolForm(forms.Form):
    """`earlier` is what was typed for a run that is being changed."""

    def __init__(self, tool: Tool, earlier: dict[str, str], *sent: Any) -> None:
        super().__init__(*sent)
        self.label_suffix = ""
        self.tool, self.earlier = tool, earlier
        suggested = tool.suggest()
        for one in tool.inputs:
            value, source = suggested.get(one.name, (one.default, ""))
            if one.kind == "share" and value is not None:
                value = one.shown(value)
            self.fields[one.name] = field = _field(one)
            field.label, field.initial = one.label, earlier.get(one.name, value)
            notes = [one.help, source and f"Filled in {source}."]
            if one.kind == "file":
                field.initial = None
                notes.append("The last run's file is used." if one.name in earlier else "")
            field.help_text = escape(" ".join(filter(None, notes)))

    def part(self, advanced: bool) -> list[forms.BoundField]:
        return [self[one.name] for one in self.tool.inputs if one.advanced == advanced]

    def clean(self) -> None:
        for one in self.tool.inputs:
            sent = self.cleaned_data.get(one.name)
            try:
                if one.kind == "file":
                    sent = decoded(sent.read(MAX_FILE + 1), sent.name) if sent else None
                    sent = self.cleaned_data[one.name] = sent or self.earlier.get(one.name)
                if sent:
                    one.read(sent)
            except BadInput as error:
                self.add_error(one.name, str(error))

    def typed(self) -> dict[str, str]:
        return {name: text for name, text in self.cleaned_data.items() if text}


def _field(one: Input) -> forms.Field:
    if one.kind == "file":
        return forms.FileField(required=False)
    if one.kind == "choice":
        blank = [("", "None")] if one.optional else []
        return forms.ChoiceField(choices=[*blank, *one.choices], required=False)
    looks = {"date": {"type": "date"}, "text": {}, "share": {}}.get(
        one.kind, {"inputmode": "decimal"}
    )
    return forms.CharField(required=False, widget=forms.TextInput(looks))


@page("planning")
def catalogue(request: HttpRequest) -> HttpResponse:
    groups = [(name, [one for one in tools().values() if one.group == name]) for name in GROUPS]
    runs = queries.runs(actor_of(request)).defer("result", "params")[:LATEST]
    return render(request, "frontend/planning/catalogue.html", {"groups": groups, "runs": runs})


@page("planning")
def ask(request: HttpRequest, name: str, job: UUID | None = None) -> HttpResponse:
    actor = actor_of(request)
    if not (tool := tools().get(name)):
        raise Http404
    earlier = queries.runs(actor).filter(pk=job, params__tool=name).first() if job else None
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = ToolForm(tool, earlier.params["typed"] if earlier else {}, *sent)
    if form.is_valid():
        key = job_key(request, "plan", name, form.typed())
        try:
            asked = actions.ask_for_plan(actor=actor, tool=tool, typed=form.typed(), key=key)
        except CadError as error:
            form.add_error(None, str(error))
        else:
            return redirect("plan-run", asked.subject.pk)
    context = {"tool": tool, "form": form, "form_id": uuid4()}
    context |= {"main": form.part(advanced=False), "advanced": form.part(advanced=True)}
    return render(request, "frontend/planning/ask.html", context)


def _again(job: Job) -> dict[str, Any]:
    return {"again": reverse("plan-again", args=[job.params["tool"], job.pk])}


urlpatterns = [
    path("planning", catalogue, name="planning"),
    *result_routes(
        "planning/runs",
        "plan-run",
        guard="planning",
        runs=queries.runs,
        template="frontend/planning/run.html",
        context=_again,
    ),
    path("planning/<slug:name>", ask, name="plan-ask"),
    path("planning/<slug:name>/<uuid:job>", ask, name="plan-again"),
]
