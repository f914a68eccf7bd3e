from typing import Any

from agency.actors import OPERATORS
from agency.models import User
from dispatch.alarms.actions import ORIGIN
from reports.building.catalog import report
from reports.building.scope import Scope
from reports.building.wording import TOP, counted, natural, spoken, total
from reports.documents.parts import Bars, Column, Document, Series, Table
from reports.operations.samples import Sample, measure
from reports.operations.sql import HANDLING, fetch, within

COMMANDS = (
    Column("commands", "Commands", "count"),
    Column("dispatches", "Of them, dispatches", "count"),
    Column("active_hours", "Active hours", "count"),
)
COLUMNS = (
    Column("serial", "Serial", width=0.8),
    Column("name", "User", width=1.4),
    Column("role", "Role", width=1.5),
    Column("calls", "Calls taken", "count"),
    Column("measured", "Measured", "count"),
    Column("median_s", "Median handling", "seconds"),
    Column("p90_s", "90th percentile", "seconds"),
    *COMMANDS,
)
NOTE = (
    "Calls taken include duplicates, and a combined call counts once. Handling runs from opening"
    " the form to routing it, and is not measured where the opening was not recorded. Commands"
    " are counted from the journal, which records changes but not refused commands. A dash means"
    " that the journal has none by that user. An active hour is a clock hour with a command."
)


@report(
    "operators",
    "Operators",
    "Calls taken, handling times and commands, by operator.",
    group="Operations",
    filters=("watch",),
)
def build(scope: Scope) -> Document:
    scope.progress("Measuring calls")
    calls = measure(
        scope,
        f"reports_call AS c WHERE {within(scope, 'c')}"
        " AND kind IN ('call', 'no_unit') AND NOT second_side",
        {"serial": "taken_by", "imported": "imported"},
        {"handling": HANDLING},
    )
    by_people = calls.where(lambda group: group["serial"] not in ("", ORIGIN))
    taken = by_people.split(lambda group: group["serial"])
    scope.progress("Counting commands")
    counts = fetch(
        scope,
        "SELECT actor, sum(commands) AS commands, sum(dispatches) AS dispatches, count(*) AS"
        f" active_hours FROM reports_commandcount AS c WHERE {within(scope, 'c')} GROUP BY 1",
    )
    commands = {row.pop("actor"): row for row in counts}
    users = {user.serial: user for user in User.objects.all()}
    typing = {
        s for s, user in users.items() if user.role in OPERATORS and user.username in commands
    }
    keys = [column.key for column in COMMANDS]
    rows = []
    for serial in sorted(typing | {*taken}, key=natural):
        user = users.get(serial)
        name, role = (user.username, user.get_role_display()) if user else ("", "")
        who = {"serial": serial, "name": name, "role": role}
        typed = commands.get(name) or dict.fromkeys(keys)
        rows.append(who | _handling(taken.get(serial, Sample(()))) | typed)
    whole = total(rows, *keys, serial="Total", name="", role="") | _handling(by_people)
    table = Table("operators", "By operator", COLUMNS, rows and [*rows, whole], _charts(rows), NOTE)
    return Document("Operators", [table], summary=_summary(len(rows), whole, calls))


def _handling(calls: Sample) -> dict[str, Any]:
    median, p90 = calls.percentiles("handling", 50, 90)
    measured = len(calls.known("handling"))
    return {"calls": len(calls), "measured": measured, "median_s": median, "p90_s": p90}


def _charts(rows: list[dict[str, Any]]) -> list[Bars]:
    busiest = sorted((row for row in rows if row["calls"]), key=lambda row: -row["calls"])[:TOP]
    serials = [row["serial"] for row in busiest]
    calls = Series("Calls", [row["calls"] for row in busiest])
    times = [Series(column.label, [row[column.key] for row in busiest]) for column in COLUMNS[5:7]]
    charts = [Bars("Calls taken by the busiest operators", serials, [calls], "calls")]
    if any(row["measured"] for row in busiest):
        charts.append(Bars("Their handling times", serials, times, "seconds"))
    return charts if busiest else []


def _summary(operators: int, whole: dict[str, Any], calls: Sample) -> list[str]:
    said = ["No operator's work is on record for this period."]
    if operators:
        said = [f"{counted(operators, 'operator')} took {counted(whole['calls'], 'call')}."]
    if whole["measured"]:
        said.append(
            f"Half of the measured calls were routed within {spoken(whole['median_s'])}, and nine"
            f" in ten within {spoken(whole['p90_s'])}."
        )
    if unmeasured := whole["calls"] - whole["measured"]:
        said.append(f"The handling of {counted(unmeasured, 'call')} could not be measured.")
    if whole["commands"]:
        said.append(f"The journal holds {counted(whole['commands'], 'command')} of theirs.")
    if alarms := len(calls.where(lambda g: g["serial"] in ("", ORIGIN) and not g["imported"])):
        said.append(f"Left out: {counted(alarms, 'call')} that no operator took, such as alarms.")
    if imported := len(calls.where(lambda group: group["imported"])):
        said.append(f"Imported history names no operators: {counted(imported, 'call')} left out.")
    return said
