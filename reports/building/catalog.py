"""The reports that there are. Each is a module of `reports.definitions` that calls `report`."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from reports import definitions
from reports.building.scope import FILTERS, Scope
from reports.documents.parts import Document


@dataclass(frozen=True)
class Option:
    name: str
    label: str
    default: str = ""
    #: Value and label. With none, any text is taken, and the report says what is wrong with it.
    choices: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Report:
    name: str
    title: str
    about: str
    #: "Operations", "Crime" or "Returns".
    group: str
    build: Callable[[Scope], Document]
    options: tuple[Option, ...] = ()
    filters: tuple[str, ...] = tuple(FILTERS)


_reports: dict[str, Report] = {}
Builder = Callable[[Scope], Document]


def report(
    name: str,
    title: str,
    about: str,
    *,
    group: str,
    options: tuple[Option, ...] = (),
    filters: tuple[str, ...] = tuple(FILTERS),
) -> Callable[[Builder], Builder]:
    def register(build: Builder) -> Builder:
        _reports[name] = Report(name, title, about, group, build, options, filters)
        return build

    return register


def reports() -> dict[str, Report]:
    for module in pkgutil.iter_modules(definitions.__path__):
        import_module(f"{definitions.__name__}.{module.name}")
    return dict(sorted(_reports.items()))
