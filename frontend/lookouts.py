"""The pages on which a lookout gets its photograph, its expiry and its event."""

import re
from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from agency.actors import Actor, actor_of
from agency.errors import Refusal
from agency.journal import Outcome, first_time, writing
from complaints.models import Event
from complaints.queries import event_numbered
from dispatch.language.grammar import EVENT_NUMBER, MAX_LINE, event_number
from dispatch.lookouts import actions
from dispatch.lookouts.models import POSTED, Lookout
from dispatch.lookouts.queries import in_force, may_read
from frontend.pages import page
from frontend.records.forms import MINUTE, Mask

PICTURE = forms.FileInput({"accept": "image/png,image/jpeg", "data-limit": actions.MAX_PHOTO})


class Particulars(Mask):
    expires_at = forms.DateTimeField(label="Expires", required=False, widget=MINUTE)
    event = forms.CharField(label="Event number", max_length=9, required=False)
    photo = forms.FileField(
        label="Photograph",
        required=False,
        widget=PICTURE,
        help_text=f"A PNG or JPEG of up to {actions.MAX_PHOTO >> 20} MB.",
    )

    def clean_event(self) -> Event | None:
        if not (number := self.cleaned_data["event"]):
            return None
        if not re.fullmatch(EVENT_NUMBER, number):
            raise forms.ValidationError("Enter a whole event number, or its last four digits.")
        try:
            return event_numbered(event_number(number))
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None

    def clean_photo(self) -> bytes | None:
        upload = self.cleaned_data["photo"]
        return upload.read(actions.MAX_PHOTO + 1) if upload else None

    @property
    def given(self) -> dict[str, Any]:
        names = ("text", "expires_at", "event", "photo")
        return {name: self.cleaned_data[name] for name in names if self.cleaned_data.get(name)}


class PostForm(Particulars):
    text = forms.CharField(
        label="Person or vehicle", max_length=MAX_LINE, widget=forms.Textarea({"rows": 2})
    )
    field_order = ("text",)


class AmendForm(Particulars):
    no_photo = forms.BooleanField(label="Remove its photograph", required=False)

    @property
    def given(self) -> dict[str, Any]:
        return ({"photo": b""} if self.cleaned_data["no_photo"] else {}) | super().given


def _reader(request: HttpRequest) -> Actor:
    if not may_read(actor := actor_of(request), None):
        raise PermissionDenied
    return actor


def _saved(
    request: HttpRequest, form: Particulars, action: Callable[..., Outcome], **more: int
) -> bool:
    if not form.is_valid():
        return False
    try:
        with writing(actor := actor_of(request)):
            if first_time(form.cleaned_data["form_id"]):
                outcome = action(actor=actor, **form.given, **more)
                messages.success(request, ". ".join([outcome.message, *outcome.lines]))
    except Refusal as refusal:
        form.refused(refusal)
        return False
    return True


@page("dispatch")
def lookouts(request: HttpRequest) -> HttpResponse:
    _reader(request)
    form = PostForm(request.POST or None, request.FILES or None)
    if _saved(request, form, actions.post_lookout):
        return redirect("lookouts")
    context = {"form": form, "lookouts": in_force(), "days": actions.USUAL_LIFE.days}
    return render(request, "frontend/lookouts/all.html", context)


@page("dispatch")
def amend(request: HttpRequest, key: int) -> HttpResponse:
    _reader(request)
    lookout = get_object_or_404(Lookout, POSTED, pk=key)
    form = AmendForm(request.POST or None, request.FILES or None)
    if _saved(request, form, actions.amend_lookout, key=key):
        return redirect("lookouts")
    return render(request, "frontend/lookouts/one.html", {"form": form, "lookout": lookout})


@page("dispatch")
@require_POST
def cancel(request: HttpRequest, key: int) -> HttpResponse:
    try:
        messages.success(request, actions.cancel_lookout(actor=_reader(request), key=key).message)
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect("lookouts")


urlpatterns = [
    path("lookouts", lookouts, name="lookouts"),
    path("lookouts/<int:key>", amend, name="lookout"),
    path("lookouts/<int:key>/cancel", cancel, name="lookout-cancel"),
]
