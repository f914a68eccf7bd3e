"""Beat plans side by side, as a document."""

from collections.abc import Sequence

from planning.beats import summary
from planning.beats.plans import Plan
from reports.building.wording import spoken
from reports.documents.parts import Bars, Column, DistrictMap, Series, Table

COMPARED = (
    Column("plan", "Plan", width=1.3),
    Column("cars", "Cars", "count", 0.6),
    Column("busiest", "Busiest car's time on calls", "percent"),
    Column("quietest", "Quietest car's", "percent"),
    Column("imbalance", "Gap, in points", "number"),
    Column("travel", "Mean drive", "seconds"),
    Column("worst_travel", "Drive to the worst-served district", "seconds"),
    Column("cross_beat", "Calls taken by another beat's car", "percent"),
    Column("queued", "Calls that wait for a car", "percent"),
    Column("wait", "Mean wait, over all calls", "seconds"),
)
ASSUMED = (
    "Each beat has one car, which is always on duty. A call gets its beat's car if that car is"
    " free, and otherwise the nearest free car. If no car is free, the call waits its turn."
    " Priorities are not modeled. Calls come randomly at a steady rate, so peak hours are worse"
    " than this. Meals, reports and other duties are not counted. Drives are at the speed limit"
    " with no traffic, so use them to compare plans, not as response times."
)


def sentences(plans: Sequence[Plan]) -> list[str]:
    said = [
        f"{plan.title}, {len(plan.names)} {'car' if len(plan.names) == 1 else 'cars'}:"
        f" {summary.workloads(plan.names, plan.service)}. {summary.effects(plan.service)}"
        for plan in plans
    ]
    if len(plans) == 1:
        return said
    old, new = plans[0], plans[-1]
    before, after = (plan.service.solution.imbalance * 100 for plan in (old, new))
    longer = round(new.service.travel) - round(old.service.travel)
    drive = f"{spoken(abs(longer))} {'longer' if longer > 0 else 'shorter'}"
    answer = (
        f"Under the {new.title.lower()}, the gap between the busiest and quietest cars' time on"
        f" calls goes from {before:.1f} to {after:.1f} percentage points, and the mean drive is"
        f" {drive if longer else 'the same'}."
    )
    worst = new.service.travel_by_atom.max(), old.service.travel_by_atom.max()
    answer += (
        f" The drive to the worst-served district is {spoken(worst[0])}, against"
        f" {spoken(worst[1])}."
    )
    if old.names == new.names:
        moved = sum(a != b for a, b in zip(old.beats, new.beats, strict=True))
        answer += f" Districts that change beat: {moved:,} of {len(old.beats):,}."
    return [answer, *said]


def tables(plans: Sequence[Plan], districts: list[str], present: list[str]) -> list[Table]:
    maps = [
        DistrictMap(plan.title, "rd", dict(zip(districts, plan.beats, strict=True)), "Beat")
        for plan in plans
    ]
    compared = summary.rows(COMPARED, *zip(*map(_measures, plans), strict=True))
    return [
        Table("comparison", "How the plans do", COMPARED, compared, note=ASSUMED),
        Table("maps", "The beats", (), (), maps),
        *(_cars(plan, plans) for plan in plans),
        _districts(plans, districts),
        _to_take_away(plans[-1], districts, present),
    ]


def _measures(plan: Plan) -> tuple[object, ...]:
    service, solution = plan.service, plan.service.solution
    return (
        plan.title,
        len(plan.names),
        solution.workloads.max() * 100,
        solution.workloads.min() * 100,
        solution.imbalance * 100,
        service.travel,
        service.travel_by_atom.max(),
        service.crossing * 100,
        solution.queued * 100,
        solution.mean_wait * 3600,
    )


def _cars(plan: Plan, plans: Sequence[Plan]) -> Table:
    """Plans with the same beats share one chart, over the first of them."""
    alike = [other for other in plans if other.names == plan.names]
    series = [Series(p.title, (p.service.solution.workloads * 100).tolist()) for p in alike]
    charts = [Bars("Each car's time on calls", plan.names, series, "% of the time")]
    title = f"{plan.title}: each beat and its car"
    return summary.cars_table(
        f"{plan.key}_cars", title, plan.names, plan.service, charts=charts * (plan is alike[0])
    )


def _districts(plans: Sequence[Plan], districts: list[str]) -> Table:
    rates, drives = plans[0].service.rates * 24, [p.service.travel_by_atom for p in plans]
    columns = [
        Column("rd", "District"),
        Column("calls", "Calls in 24 such hours", "number"),
        *(Column(f"{plan.key}_travel", f"{plan.title}: mean drive", "seconds") for plan in plans),
    ]
    shaded = (
        ("Where the calls are", rates, "Calls in 24 such hours"),
        (f"{plans[-1].title}: mean drive to a call", drives[-1] / 60, "Minutes"),
    )
    maps = [
        DistrictMap(title, "rd", dict(zip(districts, values.tolist(), strict=True)), unit)
        for title, values, unit in shaded
    ]
    rows = summary.rows(columns, districts, rates, *drives)
    return Table("districts", "Each reporting district", columns, rows, maps)


def _to_take_away(plan: Plan, districts: list[str], present: list[str]) -> Table:
    columns = [Column("rd", "District"), Column("beat", "Beat"), Column("was", "Moved from beat")]
    was = [old if old != new else "" for old, new in zip(present, plan.beats, strict=True)]
    return Table(
        "plan",
        f"{plan.title}: each district's beat",
        columns,
        summary.rows(columns, districts, plan.beats, was),
        note="Nothing here changes the beats in use. To try a variation, edit this table in the CSV"
        " and give that file as the other plan.",
    )
