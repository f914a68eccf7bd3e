from collections import Counter
from typing import Any

from reports.building.catalog import Option, report
from reports.building.scope import Scope
from reports.building.wording import counted, from_history
from reports.calls.mirror import WORK
from reports.documents.parts import Bars, Column, Document, Row, Series, Table
from reports.operations import options
from reports.operations.sql import fetch, listing, within

ORDER = Option("order", "Order", "beat", (("beat", "By area and beat"), ("time", "By time")))
KINDS = {
    "call": "Calls for service",
    "on_view": "On view",
    "stop": "Traffic stops",
    "downtime": "Downtime",
}
COLUMNS = (
    Column("area", "Area", width=0.6),
    Column("beat", "Beat", width=0.6),
    Column("number", "Event", width=1.4),
    Column("received", "Received", "moment", 1.8),
    Column("type", "Type", width=0.9),
    Column("precedence", "Prec.", width=0.6),
    Column("location", "Location", width=2.8),
    Column("units", "Units", width=1.3),
    Column("dispatched", "Sent", "time", 0.9),
    Column("arrived", "Arrived", "time", 0.9),
    Column("cleared", "Closed", "time", 0.9),
    Column("mir", "MIR", width=0.55),
    Column("disposition", "Disposition", width=1.2),
    Column("case_number", "Case", width=1.1),
)
EVENTS = """
SELECT area, beat, number, received, type, precedence, location, unit_names AS units,
    dispatched, arrived, cleared, mir,
    CASE WHEN imported OR closed_as = 'cleared' THEN disposition
        WHEN closed_as = '' THEN 'open' ELSE closed_as END AS disposition,
    case_number
FROM reports_call AS c
"""


@report(
    "activity-log",
    "Activity log",
    "Each event in order, by area and beat, with its units, times, codes and case number.",
    group="Operations",
    options=(ORDER,),
)
def build(scope: Scope) -> Document:
    scope.progress("Counting events")
    where = f"WHERE {within(scope, 'c')}"
    groups = fetch(
        scope,
        f"SELECT hour, {WORK} AS work, count(*), count(*) FILTER (WHERE imported) AS imported,"
        f" count(nullif(case_number, '')) AS cases FROM reports_call AS c {where} GROUP BY 1, 2",
    )
    by_beat = options.text(scope, ORDER) == "beat"
    order = ("area, beat = '', length(beat), beat, " if by_beat else "") + "received, number"
    counts = Counter({(row["work"], row["hour"]): row["count"] for row in groups})
    kinds = {work: [counts[work, hour] for hour in range(24)] for work in KINDS}
    series = [Series(KINDS[work], hours) for work, hours in kinds.items() if any(hours)]
    labels = [f"{hour:02}" for hour in range(24)]
    table = Table(
        "events",
        "Events by area and beat" if by_beat else "Events in order of receipt",
        COLUMNS,
        listing(scope, f"{EVENTS} {where} ORDER BY {order}", {}, _units_once),
        [Bars("Events by hour of receipt", labels, series, "events", True)] if series else [],
        "The log lists every event received in the period, including duplicates and downtime."
        " Sent and Arrived are the first unit's times, and may fall on a later day. A combined"
        " call is two events.",
    )
    return Document("Activity log", [table], summary=_summary(groups, series))


def _units_once(row: dict[str, Any]) -> Row:
    """A unit that was freed and sent again is named once."""
    row["units"] = " ".join(dict.fromkeys(row["units"].split()))
    return row


def _summary(groups: list[dict[str, Any]], series: list[Series]) -> list[str]:
    events, imported, cases = (
        sum(row[k] for row in groups) for k in ("count", "imported", "cases")
    )
    if not events:
        return ["There were no events in this period."]
    kinds = ", ".join(f"{one.name.lower()} {sum(filter(None, one.values)):,}" for one in series)
    said = [f"The log holds {counted(events, 'event')}: {kinds}."]
    if imported < events:
        said.append(f"A case number was given to {cases:,} of them.")
    if imported:
        said.append(
            f"{from_history(imported, events)} It has no areas, units, MIR codes"
            " or case numbers, and its codes are the other system's."
        )
    return said
