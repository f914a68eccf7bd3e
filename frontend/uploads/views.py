"""Upload, preview, confirm. An upload and its jobs are shown to the uploader alone."""

from itertools import zip_longest
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from addressing.tasks import IMPORT, PREVIEW
from agency.actors import actor_of
from agency.errors import CadError
from agency.jobs import files, queue
from agency.jobs.kinds import JobKind
from agency.models import Job, JobState, StoredFile
from frontend.jobs import own_job
from frontend.pages import page
from frontend.uploads.forms import BeginForm, ReadingForm, choices_in, reworded
from frontend.uploads.kinds import Offer, offers_to


def _offer(request: HttpRequest, kind: str) -> Offer:
    if not (offer := offers_to(actor_of(request)).get(kind)):
        raise PermissionDenied
    return offer


def _own_file(request: HttpRequest, file: object) -> StoredFile:
    try:
        key = forms.UUIDField().clean(file)
    except ValidationError:
        raise Http404 from None
    return get_object_or_404(StoredFile, pk=key, owner=actor_of(request).user)


def _start(
    request: HttpRequest, kind: JobKind, params: dict[str, Any], key: str | None = None
) -> HttpResponse:
    title = f"{'Import' if kind is IMPORT else 'Preview'} of {params['name']}"
    try:
        job = queue.submit(kind, actor=actor_of(request), title=title, params=params, key=key)
    except CadError as error:
        messages.error(request, str(error))
        return redirect(request.path)
    return redirect("upload", job.pk)


@page("upload-new")
def new(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    if request.method == "POST":
        offer = _offer(request, request.POST.get("kind", ""))
        file = _own_file(request, request.POST.get("file"))
        unchosen = {"columns": {}, "values": {}, "reading": {}, "replace": False}
        about = {"kind": offer.name, "file": str(file.pk), "name": file.name}
        return _start(request, PREVIEW, about | unchosen)
    offers = offers_to(actor)
    own = Job.objects.filter(owner=actor.user, kind__in=(PREVIEW.name, IMPORT.name))
    latest = {job.params["file"]: job for job in own.defer("result").order_by("created_at")}
    kept = StoredFile.objects.filter(owner=actor.user).order_by("-expires_at")
    context = {
        "offers": offers.values(),
        "chosen": request.GET.get("kind") if len(offers) > 1 else next(iter(offers), ""),
        "uploads": [(file, latest.get(str(file.pk))) for file in kept],
        "largest": files.LARGEST_UPLOAD >> 30,
    }
    return render(request, "frontend/uploads/new.html", context)


@page("upload-new")
@require_POST
def begin(request: HttpRequest) -> HttpResponse:
    form, user = BeginForm(request.POST), actor_of(request).user
    if not (form.is_valid() and user):
        return JsonResponse({"message": "Give the file's name and size."}, status=400)
    try:
        file = files.begin_upload(user, **form.cleaned_data)
    except CadError as error:
        return JsonResponse({"message": str(error)}, status=error.status)
    url = reverse("upload-part", args=[file.pk])
    return JsonResponse({"id": file.pk, "url": url, "part": files.CHUNK})


@page("upload-new")
@require_POST
def part(request: HttpRequest, file: UUID) -> HttpResponse:
    stored = _own_file(request, file)
    try:
        start = forms.IntegerField(min_value=0).clean(request.GET.get("start"))
        files.receive(stored, start, request.read(files.CHUNK + 1))
    except ValidationError:
        return JsonResponse({"message": "Say where the part starts."}, status=400)
    except CadError as error:
        return JsonResponse({"message": str(error)}, status=error.status)
    return JsonResponse({"received": stored.received})


@page("upload-new")
@require_POST
def discard(request: HttpRequest, file: UUID) -> HttpResponse:
    stored, actor = _own_file(request, file), actor_of(request)
    its_jobs = Job.objects.filter(owner=actor.user, params__file=str(file))
    for job in its_jobs:
        queue.cancel(actor=actor, job=job)
    its_jobs.exclude(state=JobState.RUNNING).delete()
    stored.delete()
    messages.success(request, f"Discarded {stored.name}.")
    return redirect("upload-new")


@page("upload-new")
def show(request: HttpRequest, job: UUID) -> HttpResponse:
    found = own_job(request, job, PREVIEW, IMPORT)
    params, result = found.params, found.result
    offer = _offer(request, params["kind"])
    fields = result.get("fields", [])
    if request.method == "POST":
        if "import" in request.POST and found.kind == PREVIEW.name and "counts" in result:
            confirmed = {"skip_bad_rows": "skip_bad_rows" in request.POST, "rows": result["read"]}
            return _start(request, IMPORT, params | confirmed, key=f"import of {found.pk}")
        if "mapping" in request.POST:
            choices = choices_in(request.POST, [field["name"] for field in fields])
            # Another layer has other columns, which are better recognized afresh.
            if choices["reading"].get("layer") != params["reading"].get("layer"):
                choices["columns"] = {}
            params = params | choices
        return _start(request, PREVIEW, params | {"rows": None})
    values = [(f, *pair) for f, pairs in params["values"].items() for pair in pairs.items()]
    context = {
        "job": found,
        "offer": offer,
        "result": result,
        "cause": reworded(found.error),
        "problem": reworded(result.get("problem", "")),
        "warnings": list(map(reworded, result.get("warnings", []))),
        "counts": [(what, f"{count:,}") for what, count in result.get("counts", [])],
        "faults": _grouped(result.get("faults", [])),
        "columns": list(zip_longest(result.get("columns", []), result.get("samples", []))),
        "used": [field for field in fields if field["columns"] or field["required"]],
        "unused": [field for field in fields if not (field["columns"] or field["required"])],
        "values": values or [("", "", "")],
        "fixed": list(params.get("fixed", {}).items()) or [("", "")],
        "reading": ReadingForm(initial=params["reading"]),
    }
    template = "preview" if found.kind == PREVIEW.name else "result"
    return render(request, f"frontend/uploads/{template}.html", context)


def _grouped(faults: list[list[str]]) -> list[tuple[list[str], str, str]]:
    """One line for all the rows that have the same fault."""
    rows: dict[tuple[str, str], list[str]] = {}
    for row, field, fault in faults:
        rows.setdefault((field, fault), []).append(row)
    return [(numbers, field, reworded(fault)) for (field, fault), numbers in rows.items()]
