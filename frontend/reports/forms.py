import calendar
from datetime import date
from typing import Any

from django import forms
from django.utils import timezone

from reports.building.catalog import Report
from reports.building.periods import PERIODS, days_of, period_choices
from reports.building.request import Ask
from reports.building.scope import FILTERS
from reports.models import Call, Every, Watch

#: The filters suggest the values that this many of the latest calls have.
SUGGESTED_FROM = 5000


def is_daily(report: Report) -> bool:
    """The morning report is of its period's last day, so "last month" would be weeks stale."""
    return report.name == "morning"


class AskForm(forms.Form):
    """A quick period's button stands in for the dates."""

    period = forms.ChoiceField(choices=period_choices, required=False)

    def __init__(self, report: Report, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial, label_suffix="")
        self.report = report
        usual = self._days("yesterday" if is_daily(report) else "last-month")
        for name, day in zip(("from", "to"), usual, strict=True):
            picker = forms.DateInput({"type": "date"}, "%Y-%m-%d")
            self.fields[name] = forms.DateField(required=False, initial=day, widget=picker)
        for name in report.filters:
            box = forms.TextInput({"list": f"{name}-values", "placeholder": "All"})
            self.fields[name] = forms.CharField(label=FILTERS[name], required=False, widget=box)
        for option in report.options:
            shared: dict[str, Any] = {"label": option.label, "initial": option.default}
            choices = dict(option.choices)
            if choices and option.default not in choices:
                choices = {option.default: option.default or "Any"} | choices
            self.fields[f"option_{option.name}"] = (
                forms.ChoiceField(choices=list(choices.items()), required=False, **shared)
                if choices
                else forms.CharField(required=False, **shared)
            )

    def dates(self) -> list[forms.BoundField]:
        return [self["from"], self["to"]]

    def filters(self) -> list[forms.BoundField]:
        return [self[name] for name in self.report.filters]

    def options(self) -> list[forms.BoundField]:
        return [self[f"option_{option.name}"] for option in self.report.options]

    def suggestions(self) -> dict[str, list[str]]:
        names = [name for name in FILTERS if name != "watch"]
        latest = list(Call.objects.order_by("-day").values_list(*names)[:SUGGESTED_FROM])
        found = {name: sorted({row[at] for row in latest} - {""}) for at, name in enumerate(names)}
        return found | {"watch": sorted(set(Watch.by_hour()))}

    def clean(self) -> None:
        given = self.cleaned_data
        if given.get("period") in PERIODS:
            given["from"], given["to"] = self._days(given["period"])
        for name in ("from", "to"):
            if not given.get(name) and name not in self.errors:
                self.add_error(name, "Give a date, or choose a period.")

    def ask(self) -> Ask:
        given = self.cleaned_data
        filters = {name: [given[name]] for name in self.report.filters}
        options = {option.name: given[f"option_{option.name}"] for option in self.report.options}
        return Ask.checked(self.report.name, given["from"], given["to"], filters, options)

    @staticmethod
    def _days(period: str) -> tuple[date, date]:
        return days_of(period, timezone.localdate())


class ScheduleForm(forms.Form):
    every = forms.ChoiceField(choices=Every.choices, initial=Every.MONTH)
    weekday = forms.TypedChoiceField(
        label="On", choices=list(enumerate(calendar.day_name, 1)), coerce=int
    )
    monthday = forms.TypedChoiceField(
        label="On day", choices=[(day, day) for day in range(1, 32)], coerce=int
    )
    hour = forms.TypedChoiceField(
        label="At", choices=[(hour, f"{hour:02}:00") for hour in range(24)], coerce=int, initial=6
    )
    covering = forms.ChoiceField(choices=period_choices, initial="last-month")

    def __init__(self, report: Report, data: Any) -> None:
        daily = {"every": Every.DAY, "covering": "yesterday"} if is_daily(report) else None
        super().__init__(data, initial=daily, label_suffix="")

    def timing(self) -> dict[str, Any]:
        given = self.cleaned_data
        day = {"week": given["weekday"], "month": given["monthday"]}.get(given["every"], 1)
        return {
            "every": given["every"],
            "day": day,
            "hour": given["hour"],
            "period": given["covering"],
        }
