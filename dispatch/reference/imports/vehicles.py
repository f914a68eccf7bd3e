from agency.tables import Field
from dispatch.reference.imports.keyed import KeyedFile
from dispatch.reference.models import Vehicle

FIELDS = (
    Field("number", True, "Car Car_Number Vehicle Vehicle_Number"),
    Field("condition", False, "Status"),
    Field("fault"),
    Field("plate", False, "License License_Plate Licence"),
    Field("equipment"),
)
KeyedFile(Vehicle, ("number",), FIELDS).register("vehicles")
