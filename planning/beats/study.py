"""Sets the present beats beside another plan, on the agency's own calls and streets."""

from collections.abc import Mapping
from typing import Any

from agency.errors import BadInput
from agency.models import Area
from planning.beats import comparing, demand, districts, plans, summary
from planning.beats.plans import Plan
from planning.catalog import Finding, Progress
from planning.maths.hypercube import Overloaded, search
from planning.maths.hypercube.service import City
from reports.documents.parts import Document

#: With fewer calls a district than this, chance decides much of a plan.
THIN = 10
PLACED = {
    "rd": "by district",
    "coordinates": "by coordinates",
    "beat": "by beat alone, and shared among its districts",
    "lost": "nowhere in the geofile, and left out",
}


def study(values: Mapping[str, Any], progress: Progress) -> Finding:
    if values["plan"] and values["cars"]:
        raise BadInput(
            "Give another plan or a number of cars, but not both. A plan already has one car for"
            " each beat."
        )
    progress("Reading the districts")
    whole = districts.load()
    kept = _within(whole, (values["area"] or "").strip().upper())
    area = whole.part(kept)
    given = (
        plans.spelt_as(area.beats, plans.read(values["plan"], whole.names))
        if values["plan"]
        else {}
    )
    if (values["cars"] or 0) > len(kept):
        raise BadInput(
            f"There are {len(kept)} reporting districts, so there cannot be more beats than that."
        )
    if not (any(area.beats) or given.keys() & area.names or values["cars"]):
        raise BadInput(
            "The geofile gives the districts no beats. Give a number of cars, or a plan."
        )
    progress("Counting the calls")
    watch = (values["watch"] or "").strip().upper()
    calls = demand.measure(whole, kept, values["first_day"], values["last_day"], watch)
    if not (minutes := values["minutes"] or calls.minutes):
        raise BadInput(
            "The history does not say how long calls take. Give the minutes per call (--minutes)."
        )
    seconds, by_street = area.seconds(progress)
    rates = calls.calls / calls.hours * values["volume"] / 100
    city = City(rates, 60 / minutes, seconds, area.neighbours())
    found, remarks = _plans(city, area, given, values, progress)
    if calls.calls.mean() < THIN:
        remarks.append(
            f"The history is thin, at {calls.calls.mean():.1f} calls per district, so chance plays"
            " a large part in these figures. Use a longer period before moving a border."
        )
    if (lost := calls.placed["lost"] / calls.placed.total()) > 0.05:
        remarks.append(f"{lost:.0%} of calls could not be placed, so cars are busier than shown.")
    facts = {
        "History": f"{calls.calls.sum():,.0f} police calls in {calls.hours:,} hours,"
        f" {calls.first} to {calls.last}",
        "The city's calls were placed": "; ".join(
            f"{calls.placed[key]:,} {how}" for key, how in PLACED.items() if calls.placed[key]
        ),
        "Modeled": f"{rates.sum():,.2f} calls an hour, each taking {minutes:,.1f} minutes"
        + ("" if values["minutes"] else " (from history, with any backup cars' time)"),
        "Drives": f"{by_street:.0%} timed along the streets"
        + ("" if by_street == 1 else ", the rest at right angles at 25 mph (assumed)"),
        "Method": summary.method([plan.service for plan in found]),
    }
    tables = comparing.tables(found, area.names, area.beats)
    figures = {
        "calls_per_hour": float(rates.sum()),
        "minutes": minutes,
        "plans": {
            plan.key: summary.figures(plan.names, area.names, plan.service)
            | {"beats": dict(zip(area.names, plan.beats, strict=True))}
            for plan in found
        },
        "remarks": remarks,
    }
    sentences = [*comparing.sentences(found), *remarks]
    return Finding(Document("Beat plans", tables, facts, sentences), figures)


def _within(whole: districts.Districts, name: str) -> list[int]:
    kept = list(range(len(whole.names)))
    if name:
        areas = dict(Area.objects.exclude(beats=[]).values_list("name", "beats"))
        if name not in areas:
            those = ", ".join(areas) or "none"
            raise BadInput(f"No area with beats is named {name}. The areas with beats are {those}.")
        if not (kept := whole.only(areas[name])):
            raise BadInput(f"No reporting district is in the beats of area {name}.")
    if len(kept) > districts.MOST:
        raise BadInput(f"A plan takes up to {districts.MOST:,} districts. Choose one area.")
    return kept


def _plans(
    city: City,
    area: districts.Districts,
    given: dict[str, str],
    values: Mapping[str, Any],
    progress: Progress,
) -> tuple[list[Plan], list[str]]:
    """The present plan, the user's, and the search's, as far as there are any; and remarks."""
    found, remarks = [], []
    other = [given.get(rd, beat) for rd, beat in zip(area.names, area.beats, strict=True)]
    for key, title, beats in (
        ("present", "Present plan", area.beats),
        ("given", "Given plan", other if given else []),
    ):
        if not any(beats):
            continue
        progress(f"Solving the {title.lower()}")
        names, beat = plans.numbered(beats)
        try:
            found.append(Plan(key, title, names, city.served(search.grown(city, beat))))
        except Overloaded as error:
            if not (found or values["cars"] or (given and key == "present")):
                raise
            remarks.append(f"The {title.lower()} is not shown. {error}")
            continue
        if loose := beats.count(""):
            remarks.append(
                f"{title}: the districts that have no beat ({loose}) were put in the nearest beat."
            )
        if split := [names[at] for at in search.split_beats(city, found[-1].service.beat)]:
            remarks.append(f"{title}: these beats are in separate pieces: {', '.join(split)}.")
    start = found[-1] if found else None
    cars = values["cars"]
    afresh = cars and not (start and cars == len(start.names))
    if afresh or not start:
        names = [f"N{number}" for number in range(1, cars + 1)]
        start = Plan("proposed", "Proposed plan", names, city.served(search.drawn(city, cars)))
    best = start.service
    if values["search"] == "yes":
        best = search.improved(
            city,
            start.service,
            tries=values["tries"],
            seed=values["seed"],
            slack=values["longer_drive"] / 100,
            progress=lambda fraction: progress("Searching for a better plan", fraction),
        )
        if best is start.service and not afresh:
            remarks.append(
                f"The search found no plan of unbroken beats that is more even than the"
                f" {start.title.lower()} without drives over {values['longer_drive']:g}% longer."
            )
    if afresh or best is not start.service:
        found.append(Plan("proposed", "Proposed plan", start.names, best))
    return found, remarks
