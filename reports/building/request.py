"""What is asked of a report, checked the same way for the command, the page and the API."""

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Self

from agency.actors import Actor
from agency.errors import BadInput, Denied
from agency.models import Role
from complaints.cases.queries import may_read
from reports.building.catalog import Report, reports
from reports.building.scope import FILTERS
from reports.watches.models import Watch

READERS = (Role.MANAGER, Role.SUPERVISOR, Role.RECORDS)
OF_CASES = ("Returns", "Crime")
EARLIEST, LATEST = date(1970, 1, 1), date(2100, 12, 31)
MOST_YEARS = 30
MOST_VALUES, LONGEST_VALUE = 100, 100


def open_to(actor: Actor) -> dict[str, Report]:
    """Reports that rest on police cases are for those who may read a case."""
    operations = actor.has_role(Role.MANAGER, Role.SUPERVISOR)
    return {
        name: report
        for name, report in reports().items()
        if (may_read(actor) if report.group in OF_CASES else operations)
    }


def find(name: str) -> Report:
    known = reports()
    if name not in known:
        close = difflib.get_close_matches(name, known, n=1)
        hint = f"Did you mean {close[0]}?" if close else f"The reports are {', '.join(known)}."
        raise BadInput(f"There is no report {name[:50]!r}. {hint}")
    return known[name]


@dataclass(frozen=True)
class Ask:
    name: str
    first: date
    last: date
    filters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    options: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def checked(
        cls,
        name: str,
        first: date,
        last: date,
        filters: Mapping[str, Iterable[str]] | None = None,
        options: Mapping[str, str] | None = None,
    ) -> Self:
        """A filter's values may be joined by commas. An option that is left out has its default."""
        report = find(name)
        for day in (first, last):
            if not EARLIEST <= day <= LATEST:
                raise BadInput(f"{day} is not between {EARLIEST.year} and {LATEST.year}.")
        if last < first:
            raise BadInput(f"The period ends on {last}, before it starts on {first}.")
        if (last - first).days > MOST_YEARS * 366:
            raise BadInput(f"A period is at most {MOST_YEARS} years.")
        return cls(
            name, first, last, _filters(report, filters or {}), _options(report, options or {})
        )

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> Self:
        first, last = (date.fromisoformat(saved[end]) for end in ("from", "to"))
        return cls.checked(saved["report"], first, last, saved["filters"], saved["options"])

    def as_json(self) -> dict[str, Any]:
        return {
            "report": self.name,
            "from": self.first.isoformat(),
            "to": self.last.isoformat(),
            "filters": {name: list(values) for name, values in self.filters.items()},
            "options": dict(self.options),
        }

    @property
    def report(self) -> Report:
        return find(self.name)

    def require(self, actor: Actor) -> None:
        if self.name not in open_to(actor):
            raise Denied(f"The report {self.name} is not open to your role.")

    @property
    def period(self) -> str:
        ends = dict.fromkeys((self.first, self.last))
        return " to ".join(f"{day:%B} {day.day}, {day.year}" for day in ends)

    @property
    def narrowed(self) -> str:
        return "; ".join(f"{FILTERS[name]} {', '.join(v)}" for name, v in self.filters.items())

    @property
    def chosen(self) -> dict[str, str]:
        """The options that differ from their defaults, as people read them."""
        report = reports().get(self.name)
        return {
            option.label: dict(option.choices).get(value, value)
            for option in (report.options if report else ())
            if (value := self.options.get(option.name, option.default)) != option.default
        }

    @property
    def narrowing(self) -> str:
        """The filters and options in one line."""
        options = (f"{label}: {value}" for label, value in self.chosen.items())
        return "; ".join(filter(None, [self.narrowed, *options]))


def _filters(report: Report, given: Mapping[str, Iterable[str]]) -> dict[str, tuple[str, ...]]:
    filters = {}
    for name, texts in given.items():
        parts = (_short(name, part) for text in texts for part in text.split(","))
        if not (values := tuple(dict.fromkeys(filter(None, parts)))):
            continue
        if name not in report.filters:
            known = ", ".join(report.filters) or "none"
            raise BadInput(f"{report.name} has no filter {name[:50]!r}. Its filters: {known}.")
        if len(values) > MOST_VALUES:
            raise BadInput(f"The filter {name} takes at most {MOST_VALUES} values.")
        if name == "watch":
            values, watches = tuple(map(str.upper, values)), dict.fromkeys(Watch.by_hour())
            if unknown := [value for value in values if value not in watches]:
                raise BadInput(f"There is no watch {unknown[0]}. They are {', '.join(watches)}.")
        filters[name] = values
    return filters


def _options(report: Report, given: Mapping[str, str]) -> dict[str, str]:
    options = {option.name: option.default for option in report.options}
    for name, text in given.items():
        if name not in options:
            known = ", ".join(options) or "none"
            raise BadInput(f"{report.name} has no option {name[:50]!r}. Its options: {known}.")
        options[name] = _short(name, text) or options[name]
    for option in report.options:
        values = [value for value, _ in option.choices]
        if values and options[option.name] not in (*values, option.default):
            raise BadInput(
                f"The option {option.name} is one of: {', '.join(filter(None, values))}."
            )
    return options


def _short(name: str, text: str) -> str:
    if len(text := text.strip()) > LONGEST_VALUE or not text.isprintable():
        raise BadInput(f"A value of {name[:50]} is at most {LONGEST_VALUE} printable characters.")
    return text
