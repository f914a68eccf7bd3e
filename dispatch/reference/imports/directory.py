from agency.tables import Field
from dispatch.reference.imports.keyed import KeyedFile
from dispatch.reference.models import Listing

FIELDS = (
    Field("category", False, "Kind Type"),
    Field("name", True),
    Field("telephone", True, "Phone Phone_Number | Number"),
    Field("notes", False, "Remarks"),
)
KeyedFile(Listing, ("category", "name"), FIELDS).register("directory")
