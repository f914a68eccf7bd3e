"""The paper card as a form, and the outage pages' small forms."""

from datetime import date, datetime
from typing import Any

from django import forms
from django.utils import timezone

from agency.models import Area, Dept
from complaints.form import FIELDS, MAX_FIELD, MAX_REMARK, Edit
from complaints.models import ClosedAs, Event, Series
from dispatch.failure.late_entries import Card, Stint
from dispatch.failure.times import read_time
from dispatch.language.grammar import WHOLE_NUMBER, whole_number
from frontend.records.forms import DAY, LOCATION, Mask

ENDINGS = [
    (ClosedAs.CLEARED.value, "Cleared"),
    (ClosedAs.CANCELLED.value, "Cancelled"),
    (ClosedAs.INFORMATION.value, "Information only"),
    ("open", "Still open"),
]
OF_A_NEW_CALL = [
    "day",
    "received",
    "LOC",
    "TYPE",
    "NAM",
    "PHN",
    "DPT",
    "precedence",
    "area",
    "on_view",
]
COLUMNS = ("unit", "officers", "dispatched", "arrived", "cleared")
MOST_ROWS = 30
ROWS_SHOWN = 3


class Code(forms.RegexField):
    """Typed in either case, and refused with an example."""

    def __init__(self, label: str, pattern: str, example: str, *, required: bool = False) -> None:
        errors = {"invalid": f"Write it like {example}."}
        super().__init__(
            rf"\A(?:{pattern})\Z", label=label, required=required, error_messages=errors
        )

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").strip().upper()


def _text(label: str, most: int = MAX_FIELD, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=most, **{"required": False} | options)


class CardForm(Mask):
    day = forms.DateField(label="Day received", widget=DAY, initial=timezone.localdate)
    received = _text("Time received", 30, required=True)
    TYPE = _text("Type", required=True, widget=forms.TextInput({"list": "types"}))
    LOC = _text("Location", required=True, widget=LOCATION)
    RE = _text("Remarks", MAX_REMARK)
    code = Code("MIR and disposition", "[0-9]{3}[A-Z]", "052C")
    case_number = Code("Case number", WHOLE_NUMBER, "26-900001")
    ending = forms.ChoiceField(label="The call is", choices=ENDINGS)
    NAM = _text("Caller")
    PHN = _text("Telephone")
    BEAT = _text("Beat", 20)
    DPT = forms.ChoiceField(label="Department", choices=[("P", "Police"), ("F", "Fire")])
    precedence = forms.TypedChoiceField(
        choices=[("", "By type"), *((n, n) for n in range(5))],
        coerce=int,
        empty_value=None,
        required=False,
    )
    area = forms.ModelChoiceField(Area.objects.all(), empty_label="By beat", required=False)
    on_view = forms.BooleanField(required=False)

    def __init__(self, data: Any, event: Event | None, dept: str, day: str | None) -> None:
        """`event` is what the system has of the call already. The card then adds to it."""
        initial = {"DPT": Dept.FIRE if dept == Dept.FIRE else Dept.POLICE}
        super().__init__(data, initial=initial | ({"day": day} if day else {}))
        self.event = event
        self.stints: list[Stint] = []
        for name in OF_A_NEW_CALL if event else ():
            del self.fields[name]
        for row in range(MOST_ROWS):
            cells = [
                Code("", "[A-Z0-9-]{1,10}", "2B3"),
                Code("", "[A-Z0-9]{1,10}([ ,/]+[A-Z0-9]{1,10})?", "4411 4412"),
                *(_text("", 30) for _ in range(3)),
            ]
            for column, cell in zip(COLUMNS, cells, strict=True):
                cell.widget.attrs["aria-label"] = f"{column.capitalize()} {row + 1}"
                self.fields[f"{column}{row}"] = cell

    def parts(self) -> dict[str, Any]:
        """The fields as the page groups them, with the cursor in the first that is at fault."""
        faulty = (name for name in self.errors if name in self.fields)
        start = next(faulty, "code" if self.event else "received")
        self.fields[start].widget.attrs["autofocus"] = True
        groups = {
            "call": ("day", "received", "TYPE", "LOC", "code", "case_number", "ending", "RE"),
            "more": ("NAM", "PHN", "BEAT", "DPT", "precedence", "area", "on_view"),
        }
        rows = [[self[f"{c}{row}"] for c in COLUMNS] for row in range(MOST_ROWS)]
        further = rows[ROWS_SHOWN:]
        return {
            **{
                part: [self[n] for n in names if n in self.fields] for part, names in groups.items()
            },
            "rows": rows[:ROWS_SHOWN],
            "further": further,
            "further_used": any(cell.value() for row in further for cell in row),
        }

    def clean(self) -> None:
        if self.errors:
            return
        typed = self.cleaned_data
        self.taken_at = self.event.routed_at if self.event else self._time("received", typed["day"])
        for row in range(MOST_ROWS):
            if self.taken_at and any(typed[f"{column}{row}"] for column in COLUMNS):
                self._read_row(row, self.taken_at)

    def card(self) -> Card:
        typed = self.cleaned_data
        form = {name: text for name, text in typed.items() if name in FIELDS and text}
        edit = Edit.of(form, opened_at=self.taken_at, taken_at=self.taken_at)
        if not self.event:
            edit.locate({})
        return Card(
            edit,
            closed_as="" if typed["ending"] == "open" else typed["ending"],
            stints=self.stints,
            mir=typed["code"][:3],
            disposition=typed["code"][3:],
            case_number=typed["case_number"] and whole_number(typed["case_number"]),
            number=self.event.number if self.event else "",
            precedence=typed.get("precedence"),
            area=typed.get("area"),
            on_view=typed.get("on_view", False),
        )

    def _read_row(self, row: int, received: datetime) -> None:
        name, serials = (self.cleaned_data[f"{column}{row}"] for column in COLUMNS[:2])
        for column in ("unit", "dispatched"):
            if not self.cleaned_data[f"{column}{row}"]:
                self.add_error(f"{column}{row}", "This is needed.")
        sent = self._time(f"dispatched{row}", received)
        arrived = self._time(f"arrived{row}", sent or received)
        cleared = self._time(f"cleared{row}", arrived or sent or received)
        if sent:
            officers = serials.replace(",", " ").replace("/", " ").split()
            self.stints.append(Stint(name, sent, arrived, cleared, officers))

    def _time(self, name: str, after: datetime | date) -> datetime | None:
        if not (text := self.cleaned_data.get(name)):
            return None
        try:
            return read_time(text, timezone.get_current_timezone(), timezone.now(), after)
        except (ValueError, OverflowError) as error:
            self.add_error(name, str(error))
            return None


class NumbersForm(Mask):
    series = forms.ChoiceField(label="Make the next", choices=Series)
    number = Code("number", WHOLE_NUMBER, "26-001500", required=True)


class LogForm(forms.Form):
    q = _text("Search for", 200)
    day = forms.DateField(required=False, widget=DAY)
