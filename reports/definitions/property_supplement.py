from reports.building.catalog import report
from reports.building.scope import Scope
from reports.crime import lines, returns
from reports.crime.returns import Sums, dollars
from reports.documents.parts import Column, Document, Table

TITLE = "Supplement to Return A: property"
LINE = Column("line", "Line", width=0.6)
STOLEN = Column("stolen", "Stolen", "money", 1.5)
BY_OFFENCE = (
    LINE,
    Column("name", "Offense", width=4),
    Column("actual", "Actual offenses", "count", 1.5),
    STOLEN,
)


@report(
    "property-supplement",
    TITLE,
    "The value stolen and recovered, by type of property and by offense.",
    group="Returns",
    filters=(),
)
def property_supplement(scope: Scope) -> Document:
    sums = Sums(scope.first, scope.last)
    taken = sums.cells("actual", "stolen")
    tables = [
        Table(
            "by_type",
            "Property by type and value",
            [
                LINE,
                Column("name", "Property", width=4),
                STOLEN,
                Column("recovered", "Recovered", "money", 1.5),
            ],
            returns.rows(lines.PROPERTY_TYPES, sums.cells("stolen", "recovered")),
            note="A recovery counts on the day it was made, no matter when the property was"
            " stolen.",
        ),
        Table(
            "by_offence",
            "Property stolen, by offense",
            BY_OFFENCE,
            returns.rows(lines.CLASSES, taken, ("S12", "S20", "S30", "S50", "S60", "S70", "S77")),
            note="All that was stolen in a case goes under its highest offense."
            " Night is from 18:00 to 06:00.",
        ),
        Table("larcenies", "Nature of larcenies", BY_OFFENCE, returns.rows(lines.NATURES, taken)),
        Table(
            "vehicles",
            "Vehicles recovered",
            [
                LINE,
                Column("name", "Vehicles", width=5.5),
                Column("recovered", "Count", "count", 1.5),
            ],
            returns.rows(("V90", "V93"), sums.cells("recovered")),
        ),
    ]
    summary = [
        f"Property worth {dollars(sums.of('P00', 'stolen'))} was stolen,"
        f" and {dollars(sums.of('P00', 'recovered'))} recovered.",
        returns.standing(scope),
        returns.NOT_CERTIFIED,
    ]
    return Document(TITLE, tables, summary=summary)
