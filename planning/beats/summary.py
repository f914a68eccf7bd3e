"""A solved hypercube in a manager's words, and as figures for a program."""

from collections.abc import Sequence
from typing import Any

from planning.maths.hypercube import MOST_EXACT
from planning.maths.hypercube.service import Service
from reports.building.wording import spoken
from reports.documents.parts import Column, Row, Table

#: With workloads further apart than this, the approximation can be 5 points out or more.
ROUGH = 0.4
CAR_COLUMNS = (
    Column("unit", "Car", width=0.7),
    Column("calls_an_hour", "Calls an hour in its beat", "number"),
    Column("busy", "Time on calls", "percent"),
    Column("outside", "Its calls that are outside its beat", "percent"),
    Column("unit_travel", "Its mean drive", "seconds"),
    Column("beat_travel", "Mean drive to calls in its beat", "seconds"),
)


def figures(units: Sequence[str], atoms: Sequence[str], service: Service) -> dict[str, Any]:
    solution = service.solution

    def by(names: Sequence[str], values: Any) -> dict[str, float]:
        return dict(zip(names, values.tolist(), strict=True))

    return {
        "method": "exact" if solution.exact else "approximate",
        "rough": is_rough(service),
        "workloads": by(units, solution.workloads),
        "imbalance": solution.imbalance,
        "queued": solution.queued,
        "mean_wait_seconds": solution.mean_wait * 3600,
        "cross_beat": service.crossing,
        "cross_beat_by_unit": by(units, service.crossing_by_unit),
        "travel_seconds": {
            "mean": service.travel,
            "by_unit": by(units, service.travel_by_unit),
            "by_beat": by(units, service.travel_by_beat),
            "by_district": by(atoms, service.travel_by_atom),
        }
        if service.travel >= 0
        else None,
    }


def is_rough(service: Service) -> bool:
    return not service.solution.exact and service.solution.imbalance > ROUGH


def workloads(units: Sequence[str], service: Service) -> str:
    loads = service.solution.workloads
    most, least = f"{loads.max():.0%}", f"{loads.min():.0%}"
    if most == least:
        return f"each car is on calls {most} of the time"
    return (
        f"the busiest car ({units[int(loads.argmax())]}) is on calls {most} of the time and the"
        f" quietest ({units[int(loads.argmin())]}) {least}"
    )


def effects(service: Service) -> str:
    drive = f"The mean drive to a call is {spoken(service.travel)}. " if service.travel >= 0 else ""
    waiting = f"{queued:.1%}" if (queued := service.solution.queued) >= 0.001 else "under 0.1%"
    return (
        f"{drive}A car from another beat takes {service.crossing:.0%} of calls, and"
        f" {waiting} of calls wait because every car is busy."
    )


def method(services: Sequence[Service]) -> str:
    if all(service.solution.exact for service in services):
        return "Larson's hypercube model, solved exactly"
    said = f"Larson's hypercube model, approximated for more than {MOST_EXACT} cars"
    if any(map(is_rough, services)):
        said += (
            ". It is rough when workloads are this uneven: a car's workload may be off by 5"
            " points or much more"
        )
    return said


def cars_table(name: str, title: str, units: Sequence[str], service: Service, **more: Any) -> Table:
    columns = CAR_COLUMNS if service.travel >= 0 else CAR_COLUMNS[:-2]
    values = (
        units,
        service.rates_by_beat,
        service.solution.workloads * 100,
        service.crossing_by_unit * 100,
        service.travel_by_unit,
        service.travel_by_beat,
    )
    return Table(name, title, columns, rows(columns, *values[: len(columns)]), **more)


def rows(columns: Sequence[Column], *values: Any) -> list[Row]:
    """Build a table's rows from one list of values for each column."""
    keys = [column.key for column in columns]
    return [dict(zip(keys, row, strict=True)) for row in zip(*values, strict=True)]
