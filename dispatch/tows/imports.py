from agency.tables import Field
from dispatch.reference.imports.keyed import KeyedFile
from dispatch.tows.models import TowCompany

FIELDS = (
    Field("name", True, "Company Company_Name"),
    Field("telephone", True, "Phone Phone_Number"),
    Field("equipment"),
    Field("notes", False, "Remarks"),
)
KeyedFile(TowCompany, ("name",), FIELDS, retires=True).register("tows")
