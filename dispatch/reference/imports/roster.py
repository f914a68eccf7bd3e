from agency.tables import Field
from dispatch.reference.imports.keyed import KeyedFile
from dispatch.reference.models import RosterLine

FIELDS = (
    Field("watch", True, "Shift"),
    Field("unit", True, "Call_Sign"),
    Field("area", True),
    Field(
        "officers", True, "Serials", ("!Officer Officer_1 Serial Serial_1", "Officer_2 Serial_2")
    ),
    Field("car", False, "Vehicle"),
    Field("beats", False, "Beat"),
    Field("days"),
)
KeyedFile(RosterLine, ("watch", "unit", "days"), FIELDS).register("roster")
