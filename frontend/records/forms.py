"""The masks of the records terminal."""

from datetime import timedelta
from typing import Any
from uuid import uuid4

from django import forms
from django.utils import timezone

from addressing.lists.actions import place
from addressing.lists.kinds import MAX_PARTICULAR, MAX_TEXT, REVIEW_DAYS
from addressing.lists.models import Element, search_key
from addressing.lists.queries import ended_warrant
from addressing.lists.towns import unchecked_town
from addressing.location import Location
from addressing.verification import locate
from agency.errors import Refusal

DAY = forms.DateInput({"type": "date"}, "%Y-%m-%d")
MINUTE = forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M")
LOCATION = forms.TextInput({"data-verify": "", "autocomplete": "off", "spellcheck": "false"})


class Mask(forms.Form):
    """Carries an id, so that a double click or a reload of the page saves once."""

    form_id = forms.UUIDField(initial=uuid4, widget=forms.HiddenInput)
    required_css_class = "required"

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.label_suffix = ""

    def refused(self, refusal: Refusal) -> None:
        self.add_error(refusal.field if refusal.field in self.fields else None, str(refusal))


class ElementForm(Mask):
    seen = forms.CharField(required=False, widget=forms.HiddenInput)
    address = forms.CharField(max_length=200, widget=LOCATION)
    name = forms.CharField(max_length=MAX_PARTICULAR)
    reference = forms.CharField(max_length=MAX_PARTICULAR, required=False)
    text = forms.CharField(
        label="What responders should know",
        max_length=MAX_TEXT,
        required=False,
        widget=forms.Textarea({"rows": 3}),
    )
    source = forms.CharField(max_length=MAX_PARTICULAR, help_text="Who or what says so.")
    review_on = forms.DateField(label="Review on", widget=DAY)
    expires_at = forms.DateTimeField(label="Expires", required=False, widget=MINUTE)

    def __init__(self, element: Element, data: Any = None) -> None:
        self.element, kind = element, element.list
        initial = vars(element) | element.particulars | {"address": element.place}
        if element.pk:
            initial["seen"] = element.changed_at.isoformat()
        else:
            initial["review_on"] = timezone.localdate() + timedelta(days=REVIEW_DAYS)
        super().__init__(data, initial=initial)
        warrant = kind.name == "warrant"
        self.fields["name"].label, self.fields["reference"].label = (
            kind.name_label,
            kind.reference_label,
        )
        if kind.name_label in ("Name", "Owner"):
            self.fields["name"].widget.attrs["placeholder"] = "LAST, FIRST"
        self.fields["address"].required, self.fields["reference"].required = not warrant, warrant
        self.fields["address"].widget.attrs["autofocus"] = not element.pk
        self.fields["expires_at"].required = kind.name == "situation"
        for own in kind.particulars:
            hint = forms.TextInput({"placeholder": own.example})
            self.fields[own.name] = (
                forms.DateField(label=own.label, required=False, widget=DAY)
                if own.is_date
                else forms.CharField(label=own.label, required=False, widget=hint)
            )
        self.order_fields(["address", "name", "reference", *(p.name for p in kind.particulars)])

    def clean(self) -> None:
        """Put what was typed on the element, which stays unsaved."""
        typed, element = self.cleaned_data, self.element
        particulars = {}
        for own in element.list.particulars:
            try:
                particulars[own.name] = own.clean(str(typed.get(own.name) or ""))
            except ValueError as error:
                self.add_error(own.name, f"This {error}.")
        element.particulars = {name: text for name, text in particulars.items() if text}
        expiry = typed.get("expires_at")
        if expiry and expiry <= timezone.now() and "expires_at" in self.changed_data:
            self.add_error("expires_at", "This time has passed, so the entry would never show.")
        for name in ("name", "reference"):
            if self.fields[name].required and name in typed and not search_key(typed[name]):
                self.add_error(name, "This needs a letter or a digit.")
        if element.kind == "warrant" and "reference" in typed:
            self._ask_if_ended(typed["reference"])
        # An address that has since left the geofile must not stop the rest from being edited.
        if "address" in typed and ("address" in self.changed_data or self._verifies_anew()):
            try:
                self._place(typed["address"])
            except Refusal as refusal:
                self.refused(refusal)
        for name in ("name", "reference", "text", "source", "review_on", "expires_at"):
            if name in typed and (name in self.changed_data or not element.pk):
                setattr(element, name, typed[name])

    def _place(self, address: str) -> None:
        location = locate(address)
        town = unchecked_town(address, location) if self.element.kind == "warrant" else ""
        away = bool(town) and self._ask_if_away(town)
        place(self.element, address, Location() if away else location)
        self.element.elsewhere = away

    def _ask_if_away(self, town: str) -> bool:
        # The box is named for the town, so an answer does not carry over to another.
        box = f"town_{search_key(town)}"
        answers = {"": "Choose", "ours": "Ours: flag the address", "away": "Another town: no flag"}
        question = forms.ChoiceField(label=f"Which town is {town}?", choices=answers)
        self._add_after("address", box, question)
        if self.data.get(box) not in ("ours", "away"):
            self.add_error("address", f"The geofile cannot tell whether {town} is your town.")
        return self.data.get(box) == "away"

    def _add_after(self, before: str, box: str, field: forms.Field) -> None:
        names = list(self.fields)
        names.insert(names.index(before) + 1, box)
        self.fields[box] = field
        self.order_fields(names)

    def _verifies_anew(self) -> bool:
        """A stranded entry's old address may lead to its new one, as through an alias."""
        return self.element.stranded and locate(self.cleaned_data["address"]).verified

    def _ask_if_ended(self, number: str) -> None:
        """A court may issue a number again, but more often the paper is an old copy."""
        key = search_key(number)
        if key == self.element.reference_key or not (old := ended_warrant(number)):
            return
        # The box is named for the number, so a check mark does not carry over to another.
        box = f"again_{old.pk}"
        again = forms.BooleanField(label="The court has issued it again", required=False)
        self._add_after("reference", box, again)
        if box not in self.data:
            self.add_error(
                "reference",
                f"Warrant {old.reference} for {old.name or 'no name'} was marked {old.ended} on "
                f"{timezone.localtime(old.changed_at):%Y-%m-%d} (entry {old.pk}). "
                "Check with the court before you enter it again.",
            )
