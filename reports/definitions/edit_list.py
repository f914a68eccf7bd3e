from collections.abc import Iterator

from reports.building.catalog import report
from reports.building.scope import Scope
from reports.crime import returns
from reports.crime.offenses import offence_names
from reports.documents.listing import Listing
from reports.documents.parts import LINKS, Column, Document, Row, Table

CASE = Column("case", "Case")


@report(
    "edit-list",
    "Edit list",
    "Cases to complete or correct before a return is issued.",
    group="Returns",
    filters=(),
)
def edit_list(scope: Scope) -> Document:
    def incomplete() -> Iterator[Row]:
        for case in returns.incomplete(scope).only("day", "offences", "gaps").iterator():
            yield {
                "case": case.number,
                "occurred": case.day,
                "offences": offence_names(case.offences),
                "problems": case.gaps,
                LINKS: {"case": f"/cases/{case.number}"},
            }

    def waiting() -> Iterator[Row]:
        events = returns.uncleared(scope)
        columns = ("case_number", "number", "opened_at", "type_name", "primary_unit")
        for case, event, opened, kind, unit in events.values_list(*columns).iterator():
            yield {
                "case": case,
                "event": event,
                "received": opened.astimezone(scope.zone),
                "type": kind,
                "unit": unit,
                LINKS: {"case": f"/cases/{case}"},
            }

    tables = [
        Table(
            "incomplete",
            "Incomplete or inconsistent cases",
            [
                CASE,
                Column("occurred", "Occurred", "date"),
                Column("offences", "Offenses", width=2),
                Column("problems", "What to fix", width=4),
            ],
            Listing(incomplete),
            note="These are counted as they stand, so a return may change when they are fixed.",
        ),
        Table(
            "waiting",
            "Cases that no clerk has entered",
            [
                CASE,
                Column("event", "Event"),
                Column("received", "Received", "moment", 1.6),
                Column("type", "Type", width=3),
                Column("unit", "Unit"),
            ],
            Listing(waiting),
            note="No return counts these cases yet.",
        ),
    ]
    return Document("Edit list", tables, summary=[returns.standing(scope)])
