"""The admin's pages for keeping the geofile right."""

import re
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.forms import Form
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from addressing.actions import rows
from addressing.actions.streets import rename_street
from addressing.lists.following import WouldStrand, named
from addressing.models import BY_HAND, Address, Alias, Place, Segment, Street, Withdrawal
from addressing.rules.entry import MAX_LENGTH
from addressing.tasks import QUALITY
from addressing.verification import verify
from agency.actors import actor_of
from agency.errors import CadError
from agency.jobs import queue
from agency.models import Job
from frontend.geofile import queries
from frontend.geofile.forms import FORMS, LARGEST_NUMBER, RenameForm
from frontend.pages import page

ADDRESSES_A_PAGE = 50


def _text(given: Any, name: str) -> str:
    return str(given.get(name, "")).replace("\0", "")


def _show(request: HttpRequest, tab: str, template: str, **context: Any) -> HttpResponse:
    return render(request, f"frontend/geofile/{template}.html", {"tab": tab, **context})


def _refused(request: HttpRequest, form: Form, error: CadError) -> dict[str, Any]:
    """Returns what the page needs to show it, beyond the form."""
    if isinstance(error, WouldStrand):
        keys = " ".join(str(element.pk) for element in error.elements)
        names = named(error.elements, actor_of(request))
        return {"stops": {"heading": str(error), "names": names, "keys": keys}}
    if not form.is_bound:
        return {"refusal": str(error)}
    field = getattr(error, "field", "")
    form.add_error(field if field in form.fields else None, str(error))
    return {}


def _agreed(request: HttpRequest) -> list[int]:
    """The list entries that the last page named, if the admin chose to go on."""
    return [int(key) for key in re.findall("[0-9]{1,18}", _text(request.POST, "agreed"))]


@page("geofile")
def search(request: HttpRequest) -> HttpResponse:
    text = _text(request.GET, "q").strip()[:MAX_LENGTH]
    if not text:
        models = {"streets": Street, "segments": Segment, "addresses": Address}
        counts = [
            (name, f"{model._default_manager.count():,}")
            for name, model in (models | {"places": Place, "aliases": Alias}).items()
        ]
        withdrawals = Withdrawal.objects.order_by("-pk")
        return _show(request, "search", "search", counts=counts, withdrawals=withdrawals)
    city = _text(request.GET, "city").strip()
    verdict = verify(text, dept="F" if city else "P", city=city)
    found = queries.search(text)
    return _show(request, "search", "search", q=text, city=city, verdict=verdict, **found)


@page("geofile")
def street(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Street, pk=pk)
    form = RenameForm(request.POST or None, initial={"name": found.label})
    shown = {}
    if form.is_valid():
        try:
            outcome = rename_street(
                actor=actor_of(request), street=found, agreed=_agreed(request), **form.cleaned_data
            )
        except CadError as error:
            shown = _refused(request, form, error)
        else:
            messages.success(request, outcome.message)
            return redirect("geofile-street", pk)
    addresses, number = found.addresses.order_by("number", "apt", "pk"), _text(request.GET, "from")
    if number.isdecimal() and len(number) <= len(str(LARGEST_NUMBER)):
        addresses = addresses.filter(number__gte=int(number))
    return _show(
        request,
        "search",
        "street",
        street=found,
        form=form,
        number=number,
        segments=found.segments.order_by("low", "pk"),
        addresses=Paginator(addresses, ADDRESSES_A_PAGE).get_page(request.GET.get("page")),
        aliases=Alias.objects.filter(street=found.label).order_by("alias"),
        places=Place.objects.filter(city=found.city, street=found.label).order_by("name"),
        entries=named(list(queries.entries_on(found)), actor_of(request)),
        **shown,
    )


@page("geofile")
def edit(request: HttpRequest, kind: str, pk: int | None = None) -> HttpResponse:
    if not (form_class := FORMS.get(kind)):
        raise Http404
    row: Any = form_class.model() if pk is None else get_object_or_404(form_class.model, pk=pk)
    removing = pk is not None and "remove" in request.POST
    wanted = {name: _text(request.GET, name) for name in request.GET}
    form = form_class(row, None if removing else request.POST or None, wanted)
    title = f"Add {'an' if kind[0] == 'a' else 'a'} {kind}" if pk is None else rows.describe(row)
    shown = {}
    if removing or form.is_valid():
        actor, agreed = actor_of(request), _agreed(request)
        try:
            if removing:
                outcome = rows.remove_row(actor=actor, row=row, agreed=agreed)
            else:
                values = form.values()
                outcome = rows.save_row(
                    actor=actor, row=row, values=values, street=form.street(), agreed=agreed
                )
        except CadError as error:
            shown = _refused(request, form, error) | {"removing": removing}
            # The change was undone, but not in this copy of the row.
            row = form_class.model() if pk is None else get_object_or_404(form_class.model, pk=pk)
        else:
            messages.success(request, outcome.message)
            return _after_saving(request, row)
    context = {"form": form, "kind": kind, "row": row, "title": title, "adding": pk is None}
    return _show(request, "search", "row", by_hand=row.digest == BY_HAND, **context, **shown)


def _after_saving(request: HttpRequest, row: Any) -> HttpResponse:
    if "worklist" in request.GET:
        return redirect("geofile-worklist")
    if isinstance(row, Segment | Address):
        streets = Street.objects.filter(pk=row.street_id)
    else:
        streets = Street.objects.filter(label=row.street, city=getattr(row, "city", ""))
    on = streets.first()
    return redirect("geofile-street", on.pk) if on else redirect("geofile")


@page("geofile")
@require_POST
def allow_again(request: HttpRequest, pk: int) -> HttpResponse:
    withdrawal = get_object_or_404(Withdrawal, pk=pk)
    messages.success(
        request, rows.allow_again(actor=actor_of(request), withdrawal=withdrawal).message
    )
    return redirect("geofile")


@page("geofile")
def worklist(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        city, text = _text(request.POST, "city"), _text(request.POST, "text")
        outcome = rows.dismiss_location(actor=actor_of(request), city=city, text=text)
        messages.success(request, outcome.message)
        return redirect("geofile-worklist")
    return _show(request, "worklist", "worklist", entries=queries.worklist())


@page("geofile")
def quality(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    job = Job.objects.filter(kind=QUALITY.name, owner=actor.user).order_by("created_at").last()
    if request.method != "POST":
        return _show(request, "quality", "quality", job=job)
    try:
        if not job or job.finished:
            queue.submit(QUALITY, actor=actor, title="Checking the geofile", params={})
    except CadError as error:
        messages.error(request, str(error))
    return redirect("geofile-quality")
