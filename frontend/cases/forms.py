"""The case clearance mask."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import orjson
from django import forms

from agency.models import MirCode
from complaints.cases import codes
from complaints.cases.actions import Clash, digest, digests
from complaints.cases.from_parties import MOST_PEOPLE, MOST_VEHICLES
from complaints.cases.models import TYPED, Case
from frontend.cases import wording
from frontend.cases.fields import CodeField, CodesField, DayField, number, text

#: Together they stay under the 1,000 fields that Django takes in a request.
MOST_ROWS = {"offences": 10, "people": MOST_PEOPLE, "vehicles": MOST_VEHICLES, "property": 50}
NO_ATTEMPTS = ("09A", "09B", "09C", "13A", "13B", "13C")
MOST_DOLLARS = 999_999_999


class RowForm(forms.Form):
    """A row that is left blank, or made blank, is no row."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.empty_permitted = True
        for field in self.fields.values():
            field.widget.attrs["aria-label"] = field.label

    def has_changed(self) -> bool:
        return any(str(field.data or "").strip() for field in self)

    def row(self) -> dict[str, Any]:
        return {
            name: value.isoformat() if isinstance(value, date) else value
            for name, value in self.cleaned_data.items()
            if value or value == 0
        }


class OffenceForm(RowForm):
    code = CodeField("NIBRS offense", codes.OFFENCES, required=True)
    stage = CodeField("Completed or attempted", codes.STAGES, hint="Completed")
    weapon = CodeField("Weapon", codes.WEAPONS)

    def clean_stage(self) -> str:
        if self.cleaned_data["stage"] == "A" and self.cleaned_data.get("code") in NO_ATTEMPTS:
            raise forms.ValidationError("An attempt to kill or hurt is a completed assault.")
        return self.cleaned_data["stage"] or "C"


class PersonForm(RowForm):
    role = CodeField("Role", codes.ROLES, required=True)
    name = text("Name", 100, hint="LAST, FIRST")
    age = number("Age", 0, 120)
    offences = CodesField("Victim of or arrested for", codes.OFFENCES, hint="Each offense")


class LossForm(RowForm):
    value = number("Value, $", 0, MOST_DOLLARS)
    recovered = number("Recovered, $", 0, MOST_DOLLARS)
    recovered_on = DayField("Recovered on")

    def clean(self) -> None:
        if self.errors:
            return
        typed = self.cleaned_data
        if typed.get("role", "S") not in ("S", "F") and typed["recovered_on"]:
            self.add_error("recovered_on", "Only a stolen vehicle is recovered.")
        elif typed["recovered"] is not None and not typed["recovered_on"]:
            self.add_error("recovered_on", "Give the date.")
        elif typed.get("role") == "F" and not typed["recovered_on"]:
            self.add_error("recovered_on", "Give the date when it was found.")
        elif typed.get("role") != "F" and (typed["recovered"] or 0) > (typed["value"] or 0):
            self.add_error("recovered", "This is more than was stolen.")
        elif typed["recovered_on"] and typed["recovered"] is None:
            typed["recovered"] = typed["value"]


class VehicleForm(LossForm):
    role = CodeField("Role", codes.VEHICLE_ROLES, required=True)
    year = number("Year", 1900, 2100)
    make = text("Make", 30)
    style = CodeField("Style", codes.STYLES)
    colour = text("Color", 30)
    plate = text("Plate", 12)
    field_order = ("role", "year", "make", "style", "colour", "plate")


class PropertyForm(LossForm):
    category = CodeField("Category", codes.PROPERTY, required=True)
    description = text("Description", 100)
    field_order = ("category", "description")


ROW_FORMS: dict[str, type[RowForm]] = {
    "offences": OffenceForm,
    "people": PersonForm,
    "vehicles": VehicleForm,
    "property": PropertyForm,
}
_SETS = {
    name: forms.formset_factory(form, absolute_max=300, max_num=300)
    for name, form in ROW_FORMS.items()
}


class CaseForm(forms.Form):
    #: The digests of the values that the clerk began from.
    seen = forms.JSONField(widget=forms.HiddenInput)
    classification = CodeField("", {})
    day = DayField("", required=True)
    time = forms.TimeField(
        required=False,
        input_formats=("%H:%M", "%H%M"),
        widget=forms.TimeInput({"placeholder": "HHMM, if known"}, "%H:%M"),
        error_messages={"invalid": "Type the time as 1430 or 14:30."},
    )
    location_type = CodeField("", codes.LOCATIONS)
    entry = CodeField("", codes.ENTRIES)
    entry_point = CodeField("", codes.ENTRY_POINTS)
    premises = number("", 1, 99)
    method = CodeField("", codes.METHODS)
    attributes = CodesField("", codes.ATTRIBUTES, hint="Commas between")
    clearance = CodeField("", codes.CLEARANCES, hint="Not cleared")
    cleared_on = DayField("")
    suspect = text("", 2000, rows=2)
    action = text("", 2000, rows=2)
    narrative = text("", 20_000, rows=5)

    def __init__(self, case: Case, data: Any = None) -> None:
        initial = {name: getattr(case, name) for name in TYPED} | {"seen": digests(case)}
        super().__init__(data and data.copy(), initial=initial, label_suffix="")
        mir = MirCode.objects.filter(heading=False, retired=False) | MirCode.objects.filter(
            code=case.classification
        )
        self.fields["classification"] = CodeField("", dict(mir.values_list("code", "name")))
        self.fields["classification"].widget.attrs["autofocus"] = not self.is_bound
        for name in self.fields.keys() & TYPED.keys():
            self.fields[name].label = TYPED[name]
        self.sets = {
            name: rows(self.data if self.is_bound else None, initial=initial[name], prefix=name)
            for name, rows in _SETS.items()
        }
        #: What is wrong with a set of rows as a whole.
        self.notes: dict[str, list[str]] = {name: [] for name in self.sets}

    def clean_seen(self) -> dict[str, str]:
        seen = self.cleaned_data["seen"]
        if not isinstance(seen, dict):
            raise forms.ValidationError("The page is damaged. Open the case again.")
        return seen

    def is_valid(self) -> bool:
        checked = [rows.is_valid() for rows in self.sets.values()]
        for name, rows in self.sets.items():
            if sum(row.has_changed() for row in rows) > MOST_ROWS[name]:
                self.notes[name] = [f"A case has at most {MOST_ROWS[name]} of these."]
        return super().is_valid() and all(checked) and not any(self.notes.values())

    def typed(self) -> dict[str, Any]:
        rows = {
            name: [row for form in forms_ if (row := form.row())]
            for name, forms_ in self.sets.items()
        }
        return {name: rows[name] if name in rows else self.cleaned_data[name] for name in TYPED}

    def fault(self, name: str, message: str) -> None:
        if name in self.notes:
            self.notes[name].append(message)
        else:
            self.add_error(name if name in self.fields else None, message)

    def clashed(self, clash: Clash) -> None:
        """Show the other clerk's values. Having seen them, this one may save over them."""
        seen = self.cleaned_data["seen"] | {n: digest(v) for n, v in clash.theirs.items()}
        self.data["seen"] = orjson.dumps(seen).decode()  # type: ignore[index]
        for name, value in clash.theirs.items():
            theirs = "; ".join(wording.lines(name, value)) or "nothing"
            self.fault(name, f"Someone else changed this to: {theirs}. Saving again replaces it.")

    def sections(self) -> dict[str, Mapping[str, Any]]:
        return {
            name: {"name": name, "title": TYPED[name], "rows": rows, "notes": self.notes[name]}
            for name, rows in self.sets.items()
        }

    def tables(self) -> dict[str, Mapping[str, str]]:
        """The code tables for the type-ahead, by the key that each field carries."""
        return {
            field.widget.attrs["data-codes"]: field.table
            for fields in (self.fields, *(form.base_fields for form in ROW_FORMS.values()))
            for field in fields.values()
            if isinstance(field, CodeField)
        }
