from agency.tables import Field
from dispatch.reference.imports.keyed import KeyedFile
from dispatch.reference.models import Person

FIELDS = (
    Field("serial", True, "Serial_Number Badge Badge_Number | Employee_Number Employee_ID"),
    Field("name", True, "Full_Name", ("First_Name", "!Last_Name Surname")),
    Field("division"),
    Field("shift", False, "Watch"),
    Field("days_off", False, "RDO"),
    Field("skills"),
    Field("languages", False, "Language"),
)
KeyedFile(Person, ("serial",), FIELDS).register("personnel")
