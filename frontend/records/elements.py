"""Finding, adding, changing and ending list elements."""

from datetime import datetime

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from addressing.lists import actions, queries
from addressing.lists.following import places_to_choose_from
from addressing.lists.models import Element, Ended
from addressing.lists.reading import attachments_of, note_read
from agency.actors import actor_of
from agency.errors import Refusal
from agency.journal import first_time, writing
from agency.web.downloads import inline_file
from frontend.pages import page
from frontend.records.forms import ElementForm

ROWS = 50
#: The journal's actions, in a clerk's words.
DEEDS = {
    "save element": "saved",
    "end element": "ended",
    "attach": "attached a file",
    "detach": "removed a file",
    "follow geofile": "the geofile changed",
    "link warrants": "linked to its address",
}


@page("records")
def search(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    text, kind = (request.GET.get(name, "")[:200] for name in ("q", "kind"))
    found = queries.kept_by(actor).filter(**{"kind": kind} if kind else {})
    found = queries.matching(found, text) if text.strip() else found if kind else found.none()
    context: dict[str, object] = {
        "q": text,
        "kind": kind,
        "kinds": queries.kinds_kept_by(actor),
        "tab": "search",
    }
    return _listing(request, "search", found.order_by("ended", "name_keys", "id"), context)


@page("records")
def review(request: HttpRequest) -> HttpResponse:
    return _listing(request, "review", queries.due_for_review(actor_of(request)), {"tab": "review"})


def _listing(
    request: HttpRequest, name: str, elements: QuerySet[Element], context: dict[str, object]
) -> HttpResponse:
    rows = Paginator(elements, ROWS).get_page(request.GET.get("page"))
    note_read(actor_of(request), rows, how=name)
    return _render(request, name, context | {"rows": rows})


def _render(request: HttpRequest, name: str, context: dict[str, object]) -> HttpResponse:
    return render(request, f"frontend/records/{name}.html", context | {"now": timezone.now()})


@page("records")
def add(request: HttpRequest, kind: str) -> HttpResponse:
    if kind not in [one.name for one in queries.kinds_kept_by(actor_of(request))]:
        raise Http404
    return _edit(request, Element(kind=kind), {})


@page("records")
def show(request: HttpRequest, key: int) -> HttpResponse:
    element = _kept(request, key)
    note_read(actor_of(request), [element], how="record")
    context = {
        "files": attachments_of([key]),
        "history": [(DEEDS.get(step.what, step.what), step) for step in queries.history(element)],
        "limit": actions.MAX_ATTACHMENT,
        "twins": places_to_choose_from(element),
    }
    return _edit(request, element, context)


def _edit(request: HttpRequest, element: Element, context: dict[str, object]) -> HttpResponse:
    actor, stored_at = actor_of(request), element.changed_at
    form = ElementForm(element, request.POST.copy() if request.method == "POST" else None)
    if form.is_valid():
        try:
            with writing(actor):
                if not first_time(form.cleaned_data["form_id"]):
                    messages.info(request, "That was saved already.")
                    return redirect("records")
                actions.save_element(actor=actor, element=element, seen=_seen(form, stored_at))
        except Refusal as refusal:
            form.refused(refusal)
            if stored_at and _seen(form, stored_at) != stored_at:
                # The history now shows the other clerk's change, so saving again is a choice.
                form.data["seen"] = stored_at.isoformat()  # type: ignore[index]
        else:
            waits = element.stranded or (element.address and not element.site)
            note = " Its address does not verify, so it flags only once it does." if waits else ""
            if element.elsewhere:
                note = " Its address is in another town, so it does not flag."
            (messages.warning if waits else messages.success)(request, f"Saved.{note}")
            return _onward(request, element)
    tab = "review" if "review" in request.GET else "search"
    return _render(request, "element", context | {"form": form, "element": element, "tab": tab})


def _onward(request: HttpRequest, element: Element) -> HttpResponse:
    """A clerk who came from the worklist goes back to it, for the next entry."""
    if "review" in request.GET:
        return redirect("records-review")
    return redirect("records-element", element.pk)


def _seen(form: ElementForm, otherwise: datetime | None) -> datetime | None:
    try:
        return datetime.fromisoformat(form.cleaned_data["seen"])
    except ValueError:
        return otherwise


@page("records")
@require_POST
def end(request: HttpRequest, key: int) -> HttpResponse:
    element, how = _kept(request, key), request.POST.get("how", "")
    if how not in Ended.values:
        raise Http404
    try:
        actions.end_element(actor=actor_of(request), element=element, how=Ended(how))
    except Refusal as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, f"{how.capitalize()}. It stays in the history.")
    return _onward(request, element)


@page("records")
@require_POST
def change_files(request: HttpRequest, key: int) -> HttpResponse:
    actor, element = actor_of(request), _kept(request, key)
    try:
        if upload := request.FILES.get("file"):
            content = upload.read(actions.MAX_ATTACHMENT + 1)
            actions.attach(actor=actor, element=element, name=upload.name or "", content=content)
            messages.success(request, "Attached.")
        elif "remove" not in request.POST:
            messages.error(request, "Choose a file that is not empty.")
        for file in attachments_of([key]):
            if str(file.pk) == request.POST.get("remove"):
                actions.detach(actor=actor, attachment=file)
                messages.success(request, "The file is removed.")
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("records-element", key)


@page("records")
def download(request: HttpRequest, key: int, file: int) -> HttpResponse:
    element = _kept(request, key)
    found = get_object_or_404(element.attachments, pk=file, removed=False)
    note_read(actor_of(request), [element], how="attachment")
    return inline_file(found.name, found.media_type, bytes(found.content))


def _kept(request: HttpRequest, key: int) -> Element:
    return get_object_or_404(queries.kept_by(actor_of(request)), pk=key)
