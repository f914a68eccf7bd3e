from typing import Any

from reports.building.catalog import Option, report
from reports.building.scope import Scope
from reports.building.wording import TOP, counted, hours, share, total
from reports.documents.parts import Bars, Column, Document, Series, Table
from reports.operations import options
from reports.operations.sql import fetch, matching, within

FALSE = Option("false", "Dispositions of a false alarm", "R")
TYPES = Option("types", "Alarm types begin with", "ALAR")
MOST_ADDRESSES = 25

CALLS = Column("calls", "Alarm calls", "count", 0.8)
FIGURES = (
    Column("false", "False", "count", 0.7),
    Column("false_share", "Share false", "percent", 0.8),
    Column("unit_hours", "Unit-hours", "number", 0.8),
    Column("latest", "Latest", "moment", 1.7),
)
RECEIVER = Column("receiver", "Receiver", width=1.2)
SITES = """
SELECT s.number AS site, coalesce(site.name, 'Not on file') AS name,
    coalesce(site.address, '') AS address, count(*) FILTER (WHERE NOT repeat) AS calls,
    count(*) FILTER (WHERE repeat) AS repeats,
    count(*) FILTER (WHERE NOT repeat AND c.disposition = ANY(%(false)s)) AS "false",
    sum(c.unit_seconds) FILTER (WHERE NOT repeat) AS seconds, max(s.at) AS latest,
    coalesce(site.receiver, min(r.name)) AS receiver
FROM dispatch_alarmsignal AS s LEFT JOIN dispatch_alarmsite AS site ON site.id = s.site_id
JOIN dispatch_alarmreceiver AS r ON r.id = s.receiver_id
LEFT JOIN reports_call AS c ON c.number = s.event_id AND NOT c.imported
WHERE s.at >= %(start)s AND s.at < %(end)s AND {}
GROUP BY s.number, site.id, CASE WHEN site.id IS NULL THEN upper(r.name) END
ORDER BY calls DESC, length(s.number), 1, 2, receiver
"""
ADDRESSES = """
SELECT location AS address, count(*) AS calls, (sum(count(*)) OVER ())::int AS everywhere,
    CASE WHEN NOT bool_or(imported) OR %(own_codes)s
        THEN count(*) FILTER (WHERE disposition = ANY(%(false)s)) END AS "false",
    sum(unit_seconds) AS seconds, max(received) AS latest
FROM reports_call AS c
WHERE {} AND type ^@ ANY(%(types)s) AND kind = 'call' AND closed_as <> 'duplicate'
    AND NOT second_side
    AND NOT EXISTS (SELECT FROM dispatch_alarmsignal WHERE event_id = c.number AND NOT c.imported)
GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT %(most)s
"""


@report(
    "alarms",
    "Alarm calls",
    "Alarm calls by site, with false alarms and the time that they took.",
    group="Operations",
    options=(FALSE, TYPES),
)
def build(scope: Scope) -> Document:
    scope.progress("Counting alarms")
    false, types = options.codes(scope, FALSE), options.codes(scope, TYPES)
    sites = fetch(scope, SITES.format(matching(scope, "c")), false=false)
    addresses = fetch(
        scope,
        ADDRESSES.format(within(scope, "c")),
        false=false,
        types=types,
        # In another system R may mean "report taken", so the usual code is not applied to it.
        own_codes=false != [FALSE.default],
        most=MOST_ADDRESSES,
    )
    phoned = max((row.pop("everywhere") for row in addresses), default=0)
    top = [row for row in sites if row["calls"]][:TOP]
    if sites:
        blank = {"name": "", "address": "", "receiver": "", "latest": None}
        sites.append(total(sites, "calls", "repeats", "false", "seconds", site="Total", **blank))
    for row in (*sites, *addresses):
        row["false_share"] = share(row["false"], row["calls"])
        row["unit_hours"] = hours(row.pop("seconds"))

    series = [
        Series("False", [row["false"] for row in top]),
        Series("Other", [row["calls"] - row["false"] for row in top]),
    ]
    labels = [f"{row['site']} {row['name']}"[:36] for row in top]
    chart = Bars("The sites with the most alarm calls", labels, series, "calls", True, True)
    address = Column("address", "Address", width=2.2)
    named = (Column("site", "Site", width=0.7), Column("name", "Name", width=2.2), address)
    tables = [
        Table(
            "sites",
            "Alarms from receivers, by site",
            (*named, CALLS, Column("repeats", "Repeat signals", "count", 0.8), *FIGURES, RECEIVER),
            sites,
            [chart] if top else [],
            "A signal that opens an event is an alarm call, and one that joins an open event is a"
            f" repeat. A false alarm is one cleared with disposition {' or '.join(false)}. For a"
            " combined call, the disposition and hours are those of the side that got it first.",
        ),
        Table(
            "addresses",
            "Alarms reported by telephone, by address",
            (address, CALLS, *FIGURES),
            addresses,
            note="This table counts the calls that came with no signal and whose type begins"
            f" with {' or '.join(types)}, at the {MOST_ADDRESSES} addresses with the"
            " most. Imported history has no sites or unit-hours, and is found here only"
            " if the options give its own codes.",
        ),
    ]
    summary = _summary(sites, phoned)
    if types == [TYPES.default] and scope.calls().filter(imported=True).exists():
        summary.append(
            "To count the alarms in imported history, give its alarm types as an option."
        )
    return Document("Alarm calls", tables, summary=summary)


def _summary(sites: list[dict[str, Any]], phoned: int) -> list[str]:
    said = ["No alarm call came from a receiver in this period."]
    if sites and (whole := sites[-1])["calls"]:
        calling = sum(bool(row["calls"]) for row in sites[:-1])
        said = [
            f"Receivers sent {counted(whole['calls'], 'alarm call')} from"
            f" {counted(calling, 'site')}, and {whole['false']:,} ({whole['false_share']:g}%) were"
            " cleared as false.",
            "Site {site} ({name}) had the most, with {calls:,}.".format_map(sites[0]),
        ]
        if whole["unit_hours"]:
            said[0] += f" Alarm calls took {whole['unit_hours']:,.1f} unit-hours."
    if phoned:
        said.append(f"Callers reported {counted(phoned, 'alarm')} by telephone.")
    return said
