"""Finding units."""

from collections.abc import Iterable
from dataclasses import replace

from django.db.models import FilteredRelation, Q, QuerySet

from agency.actors import Actor
from agency.areas.queries import natural_key, worked_from
from agency.database.sql import compiled
from agency.errors import refuse
from agency.models import Area, Dept
from complaints.models import Event
from dispatch.units.models import Assignment, Unit


def units_on_duty() -> QuerySet[Unit]:
    return Unit.objects.filter(logged_off_at=None)


@compiled
def _with_jobs(names: list[str]) -> QuerySet[Unit]:
    job = FilteredRelation("assignments", condition=Q(assignments__ended_at=None))
    units = units_on_duty().filter(name__any=names)
    # django-stubs does not know that a filtered relation can be followed.
    return units.annotate(job=job).select_related("job__event__area")  # type: ignore[misc]


def units_named(names: list[str]) -> list[Unit]:
    """The units on duty with these names, each with its open assignment already read."""
    units = _with_jobs(names)
    for unit in units:
        unit.open_assignment = vars(unit).pop("job", None)
    return units


def unit_named(name: str) -> Unit:
    return next(iter(units_named([name])), None) or refuse(f"{name} IS NOT LOGGED ON")


@compiled
def assignments_of(number: str) -> QuerySet[Assignment]:
    return Assignment.objects.filter(event=number)


@compiled
def units_on(number: str) -> QuerySet[Unit]:
    return Unit.objects.filter(assignments__event=number, assignments__ended_at=None)


def assigned_now(event: Event) -> list[Assignment]:
    return [assignment for assignment in assignments_of(event.number) if not assignment.ended_at]


def unit_summary(areas: Iterable[Area]) -> list[Unit]:
    """These positions' units in natural order, each with its open assignment already read."""
    found = units_on_duty().filter(area__in=worked_from(areas))
    units = sorted(found, key=lambda unit: natural_key(unit.name))
    assignments = Assignment.objects.filter(ended_at=None, unit__in=units).select_related("event")
    by_unit = {assignment.unit_id: assignment for assignment in assignments}
    for unit in units:
        unit.open_assignment = by_unit.get(unit.pk)
    return units


def unit_of(serial: str) -> Unit | None:
    """The unit that an officer is on duty in. If there are two, the later log-on counts."""
    return units_on_duty().filter(officers__contains=[serial]).order_by("logged_on_at").last()


def as_crew_of(actor: Actor, unit: Unit | None) -> Actor:
    """A fire company's crew is fire staff, whatever their accounts say."""
    return replace(actor, dept=Dept.FIRE.value) if unit and unit.dept == Dept.FIRE else actor


def own_unit(serial: str) -> Unit:
    return unit_of(serial) or refuse("YOU ARE NOT LOGGED ON IN A UNIT: ASK THE DISPATCHER")
