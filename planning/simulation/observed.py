"""The agency's calls and cars, as the simulator's fit wants them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from agency.errors import BadInput
from agency.models import Dept, Settings
from complaints.models import ClosedAs, Kind
from planning import demand
from planning.maths.simulation.fitting import OWN_WORK, Seen, full_days
from reports.building.scope import Scope
from reports.building.wording import NONE, counted
from reports.models import Call
from reports.operations.clock import Buckets, Clock, tours

MAX_CALLS = 300_000
CITY = "City"
#: Tours stand for the cars only if at least this share of the calls was dispatched here.
MOSTLY = 0.9


@dataclass(frozen=True)
class History:
    days: list[date]
    remarks: list[str]
    calls: list[Seen]
    #: With no times to show that they took a car.
    left_out: int
    imported: int


def history(until: date | None, most_days: int, fire: bool, pool: str) -> History:
    whole = demand.history(least=min(7, most_days), most=most_days, until=until)
    totals = whole.days.totals()
    days, remarks = full_days(totals), whole.remarks
    if thin := len(totals) - len(days):
        remarks = [
            *remarks,
            f"The fit leaves out {counted(thin, 'day')} with too few calls to be complete.",
        ]
    rows = Call.objects.filter(day__in=days).exclude(closed_as=ClosedAs.DUPLICATE).order_by("id")
    rows = rows.filter(dept=Dept.FIRE) if fire else rows.exclude(dept=Dept.FIRE)
    if (total := rows.count()) > MAX_CALLS:
        raise BadInput(f"A fit takes {MAX_CALLS:,} calls at most, not {total:,}. Use fewer days.")
    calls = [seen for call in rows.iterator(2000) if (seen := _seen(call, pool))]
    imported = rows.filter(imported=True).count()
    return History(days, remarks, calls, total - len(calls), imported)


def _between(start: datetime | None, end: datetime | None) -> float | None:
    return (end - start).total_seconds() if start and end and end >= start else None


def _seen(call: Call, by: str) -> Seen | None:
    pool = _name(by, getattr(call, by, ""))
    response = _between(call.received, call.arrived)
    if call.kind in (Kind.ON_VIEW, Kind.ADMIN) or response is None:
        if (away := _between(call.dispatched, call.cleared)) is None:
            return None
        return Seen(call.hour, pool, OWN_WORK, None, None, away, None, call.unit_seconds)
    return Seen(
        call.hour,
        pool,
        f"Precedence {_plain(call.precedence) or NONE}",
        _between(call.received, call.routed) or None,
        _between(call.dispatched, call.arrived),
        _between(call.arrived, call.cleared),
        response,
        call.unit_seconds,
    )


def _plain(code: str) -> str:
    return "".join(filter(str.isprintable, code))[:40]


def _name(by: str, code: str) -> str:
    if by == "city":
        return CITY
    return f"{by.title()} {_plain(code)}" if code else f"No {by}"


def cars_on_duty(past: History, fire: bool, by: str) -> Mapping[str, Sequence[int]] | None:
    """The average logged on in each hour of the day. None unless every pool has tours."""
    if by == "beat" or past.imported > (1 - MOSTLY) * (len(past.calls) + past.left_out):
        return None
    days, depts = set(past.days), (Dept.FIRE,) if fire else (Dept.POLICE, Dept.COMBINED)
    clock = Clock(scope := Scope(min(days), max(days), Settings.current().zone, {"dept": depts}))
    by_hour = Buckets(clock, lambda at: at.hour if at.date() in days else None)
    pools = tours(scope, area="u.area_id").split(lambda group: _name(by, group["area"]))
    cars = {}
    for pool, spans in pools.items():
        worked = by_hour.add(clock.spread(spans))
        cars[pool] = [round(worked.get(hour, 0) / len(days)) for hour in range(24)]
    return cars if all(any(cars.get(call.pool, ())) for call in past.calls) else None
