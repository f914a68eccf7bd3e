from dataclasses import replace

from reports.building.catalog import report
from reports.building.scope import Scope
from reports.building.wording import counted
from reports.crime import lines, returns
from reports.crime.returns import OFFENCE_MEASURES, Sums, dollars
from reports.documents.parts import Column, Document, Table

TITLE = "BCS monthly crime and clearance report"
OFFENCES = (
    *("1a", "1b", "2", *lines.parts("2"), "3", *lines.parts("3")),
    *("aggravated", *lines.parts("aggravated"), "5", *lines.parts("5")),
    *("6", "7", *lines.parts("7"), "arson", "trafficking", "part-one", "4e"),
)
HEADS = ("1a", "1b", *lines.PART_ONE.values(), "part-one")


@report(
    "bcs",
    TITLE,
    "California's crimes, clearances and property values, for the month and the year to date.",
    group="Returns",
    filters=(),
)
def bcs(scope: Scope) -> Document:
    new_year = scope.last.replace(month=1, day=1)
    month, year = Sums(scope.first, scope.last), Sums(new_year, scope.last)
    one_month = scope.first == scope.last.replace(day=1)
    period = "month" if one_month else "period"
    columns = returns.offence_columns(Column("name", "Offense", width=4))
    values = month.cells("stolen", "recovered") | year.cells("stolen", "recovered", prefix="year_")
    tables = [
        Table(
            "month",
            f"Crimes and clearances, this {period}",
            columns,
            returns.rows(OFFENCES, month.cells(*OFFENCE_MEASURES), HEADS),
            note="Simple assault is not a Part I offense, and is not in the total.",
        ),
        Table(
            "year_to_date",
            f"Crimes and clearances, {new_year} to {scope.last}",
            columns,
            returns.rows(OFFENCES, year.cells(*OFFENCE_MEASURES), HEADS),
        ),
        Table(
            "property",
            "Value of property stolen and recovered",
            [
                Column("name", "Property", width=2.6),
                Column("stolen", f"Stolen, this {period}", "money"),
                Column("recovered", f"Recovered, this {period}", "money"),
                Column("year_stolen", "Stolen, year to date", "money"),
                Column("year_recovered", "Recovered, year to date", "money"),
            ],
            returns.rows(lines.PROPERTY_TYPES, values),
        ),
    ]
    summary = [
        f"{when}: {counted(sums.of('part-one', 'actual'), 'Part I offense')},"
        f" {sums.of('part-one', 'cleared'):,} cleared; {dollars(sums.of('P00', 'stolen'))} stolen,"
        f" {dollars(sums.of('P00', 'recovered'))} recovered."
        for when, sums in ((f"This {period}", month), ("Year to date", year))
    ]
    whole = replace(scope, first=min(new_year, scope.first))
    return Document(
        TITLE, tables, summary=[*summary, returns.standing(whole), returns.NOT_CERTIFIED]
    )
