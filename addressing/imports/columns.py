"""The fields that several kinds share, under the names that public and city files give them."""

import re
from functools import lru_cache

from addressing.rules.apartments import apartment
from addressing.rules.compound import COMPOUND
from addressing.rules.geometry import Point
from addressing.rules.names import StreetName, parse_street
from addressing.rules.words import leading_zeros, words_of
from agency.tables import GEOMETRY, Field, Row

MAX_CODE = 20
MAX_GEO = 19

_STREET_PARTS = (
    "St_PreMod",
    "St_PreDir PreDir Pre_Direction Dir_Prefix Prefix_Dir Street_Prefix",
    "St_PreTyp PreType",
    "St_PreSep",
    "!St_Name Street_Name Str_Name Road_Name Rd_Name",
    "St_PosTyp St_Type Street_Type Str_Type Street_Suffix St_Suffix SufType Post_Type Road_Type",
    "St_PosDir PostDir SufDir Dir_Suffix Suffix_Dir Post_Direction",
    "St_PosMod",
)
_WHOLE_STREET = "FullName Full_Street Full_Street_Name St_FullName Full_St_Name"

STREET = Field("street", True, _WHOLE_STREET, _STREET_PARTS)
NUMBER = Field(
    "number",
    True,
    "Add_Number Address_Number Addr_Num House_Number House_Num Street_Number St_Num"
    " | Add_Num House_No Street_Num Street_No",
)
PREFIX = Field("number_prefix", False, "AddNum_Pre Address_Number_Prefix Street_Number_Prefix")
APT = Field(
    "apt",
    False,
    "Apartment",
    ("AddNum_Suf Street_Number_Suffix", "Building", "Unit | UnitValue Unit_Number Unit_Num"),
    # NENA's third version. In other files, a column called Structure holds the building's use.
    together="AddNum_Suf Structure UnitValue",
)
CITY_CODE = Field("city_code")
SHAPE = Field(GEOMETRY, False, "WKT Geom The_Geom")
POSITION = (Field("lat", False, "Latitude"), Field("lon", False, "Longitude Long Lng"), SHAPE)
DISTRICTS = (
    Field("rd", False, "Reporting_District"),
    Field("beat", False, "Police_Beat"),
    Field("fire_box"),
    Field("fire_district"),
)
ZONE_FIELDS = (*DISTRICTS, Field("segment"), Field("geo"))

_NUMBER = re.compile(r"([0-9]{1,9})(?:[ -]*(1/2|\u00bd))?(?:[ -]*([A-Z]))?")
_ZIP = re.compile(r"([0-9]{3,5})(?:[ -]?[0-9]{4})?")


def street_of(row: Row, field: str = "street") -> StreetName:
    name = parse_street(row.text(field))
    if not name.words:
        raise row.bad(field, "has no name")
    return name


def refuse_compound(row: Row, field: str) -> None:
    text = row.code(field)
    # 12.0 and 12.00 have become 12 by now.
    if not text.isdigit() and COMPOUND.fullmatch(text):
        problem = "hyphenated, grid and fractional house numbers cannot be held"
        raise row.bad(field, f"{text!r} is not one whole number: {problem}")


def number_of(row: Row) -> tuple[int, str]:
    """The house number, and the apartment with any half or letter that came with the number."""
    text, suffix = row.code("number"), ""
    if prefix := row.code("number_prefix"):
        problem = f"{prefix!r} would be lost, as only whole numbers are held"
        raise row.bad("number_prefix", f"{problem}. --map number_prefix= drops it")
    refuse_compound(row, "number")
    if found := _NUMBER.fullmatch(text):
        number = int(found[1])
        suffix = ("1/2" if found[2] else "") + (found[3] or "")
    elif (whole := row.integer("number")) is None or whole < 0:
        raise row.bad("number", f"{text!r} is not a house number" if text else "is empty")
    else:
        number = whole
    floor = row.code("floor")
    apt = apartment(
        row.code("apt") or row.code("room") or (f"FL{floor}" if floor.isdigit() else floor)
    )
    return number, apt if apt == suffix else suffix + apt


def zeros_of(row: Row, field: str = "number") -> int:
    """How many stand before the house number."""
    text = row.code(field)
    digits = re.match("[0-9]+", text) if text.startswith("0") else None
    return leading_zeros(digits[0]) if digits else 0


def city_of(row: Row) -> str:
    code = row.code("city_code")
    if code and not re.fullmatch("[A-Z]{2}", code):
        raise row.bad("city_code", f"{code!r} is not two letters")
    return code


@lru_cache(maxsize=4096)
def plain_name(text: str) -> str:
    return " ".join(words_of(text))


def zip_of(row: Row, field: str) -> str:
    """Five digits, with any leading zeros that a spreadsheet took away."""
    text = row.code(field, MAX_CODE)
    found = _ZIP.fullmatch(text)
    return found[1].zfill(5) if found else "" if text in ("0", "-1") else text


def zone_values(row: Row, fields: tuple[Field, ...] = ZONE_FIELDS) -> dict[str, str]:
    return {
        field.name: row.code(field.name, MAX_GEO if field.name == "geo" else MAX_CODE)
        for field in fields
        if row.has(field.name)
    }


def position_of(row: Row) -> Point | None:
    lon, lat = row.decimal("lon"), row.decimal("lat")
    if not lon and not lat:  # 0, 0 is how many programs say that they do not know
        shape = row.shape(GEOMETRY)
        if shape is None:
            return None
        inside = shape.representative_point()
        return round(inside.x, 7), round(inside.y, 7)
    if lat is None or abs(lat) > 90:
        raise row.bad("lat", "is empty" if lat is None else f"{lat} is not a latitude")
    if lon is None or abs(lon) > 180:
        raise row.bad("lon", "is empty" if lon is None else f"{lon} is not a longitude")
    return round(lon, 7), round(lat, 7)
