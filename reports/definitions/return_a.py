from reports.building.catalog import report
from reports.building.scope import Scope
from reports.building.wording import counted
from reports.crime import lines, returns
from reports.crime.returns import OFFENCE_MEASURES, Sums
from reports.documents.parts import Column, Document, Table


@report(
    "return-a",
    "Return A: offenses known to the police",
    "The FBI's monthly return: offenses reported, unfounded, actual and cleared.",
    group="Returns",
    filters=(),
)
def return_a(scope: Scope) -> Document:
    sums = Sums(scope.first, scope.last)
    cells = sums.cells(*OFFENCE_MEASURES)
    columns = returns.offence_columns(
        Column("line", "Line", width=0.6), Column("name", "Offense", width=4)
    )
    tables = [
        Table(
            "offences",
            "Offenses and clearances",
            columns,
            returns.rows(lines.RETURN_A, cells, ("1a", "1b", *"234567", "total")),
            note="Only the highest offense of a case counts. A clearance or a finding of"
            " unfounded counts on the day it was made, so the Cleared figure can exceed"
            " the Actual figure, and Actual can be negative.",
        ),
        Table(
            "in_addition",
            "Arson and trafficking",
            columns,
            returns.rows(lines.IN_ADDITION, cells),
            note="These count in addition to any other offense, and are not in the grand total.",
        ),
    ]
    summary = [
        f"{counted(sums.of('total', 'actual'), 'actual offense')}, simple assaults included,"
        f" and {sums.of('total', 'cleared'):,} cleared.",
        returns.standing(scope),
        returns.NOT_CERTIFIED,
    ]
    return Document("Return A: offenses known to the police", tables, summary=summary)
