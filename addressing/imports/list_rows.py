"""One row of a list's file, held to the rules of the clerk's form."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from addressing.imports import columns
from addressing.lists.actions import place
from addressing.lists.kinds import KINDS, MAX_PARTICULAR, MAX_TEXT, ListKind
from addressing.lists.models import Element, Ended, search_key
from addressing.lists.towns import written_town
from addressing.location import Location
from addressing.verification import locate
from agency.errors import Refusal
from agency.tables import Field, Row

#: What a file says of an element, and so what tells one version of it from another.
FROM_FILE = ("name", "reference", "particulars", "text", "address", "apt", "site")

_PARTICULARS = {p.name: p for kind in KINDS.values() for p in kind.particulars}
_SPELLINGS = {
    "born": "DOB Birth_Date Date_Of_Birth",
    "bail": "Bail_Amount | Bond Bond_Amount",
    "charge": "Charges",
    "calibre": "Caliber",
    "offence": "Offense",
    "telephone": "Phone",
}
# No single letters: C is "current" to one court and "cleared" to the next.
_STATUSES = {
    word: ended
    for ended, words in (
        ("", "ACTIVE OPEN OUTSTANDING ISSUED REISSUED UNSERVED CURRENT VALID"),
        (Ended.SERVED.value, "SERVED EXECUTED ARRESTED"),
        (Ended.RECALLED.value, "RECALLED QUASHED CANCELLED CANCELED WITHDRAWN VACATED DISMISSED"),
        (Ended.REMOVED.value, "REMOVED INACTIVE CLOSED CLEARED EXPIRED DELETED VOID"),
    )
    for word in words.split()
}
FIELDS = (
    Field("kind", True, "List"),
    Field("number", False, columns.NUMBER.spellings),
    Field("street", False, f"Address {columns.STREET.spellings}", columns.STREET.parts),
    columns.APT,
    Field("town", False, "City | Municipality Address_City Home_City"),
    Field("name", False, "Full_Name | Defendant Defendant_Name Subject_Name"),
    Field("last_name", False, "Surname | Last LName"),
    Field("first_name", False, "Given_Name | First FName"),
    Field("middle_name", False, "Middle_Initial | Middle MI"),
    Field(
        "reference", False, "Warrant_Number Serial | Warrant_No Warrant_Num Warrant_ID | Warrant"
    ),
    Field("status", False, "Warrant_Status | Status_Code Disposition"),
    Field("served", False, "Date_Served Served_Date Served_On"),
    Field("recalled", False, "Date_Recalled Recalled_Date Recall_Date Recalled_On"),
    Field("text", False, "Remarks Notes"),
    Field("source"),
    Field("review", False, "Review_On Review_Date"),
    Field("expires", False, "Expiry Expires_On | Expiry_Date Expiration Expiration_Date"),
    *(Field(name, False, _SPELLINGS.get(name, "")) for name in _PARTICULARS),
)


@dataclass(frozen=True)
class ElementRow:
    element: Element = field(repr=False)
    number: int = field(repr=False)
    #: Everything that the row said, which tells it from a repeat.
    said: tuple[Any, ...]
    review: date | None
    expires: date | None
    #: The address as written, less the town column.
    written: str = field(default="", repr=False)
    town: str = ""
    #: Whether the geofile has the address, and no town to compare with the row's.
    unconfirmed: bool = False
    odd_apartment: bool = False
    has_status: bool = field(default=False, repr=False)


def read(row: Row) -> ElementRow:
    name = row.text("kind").lower()
    kind = KINDS.get(name) or next(
        (k for k in KINDS.values() if k.flag == name.upper() != ""), None
    )
    if kind is None:
        raise row.bad("kind", f"{name!r} is not one of {', '.join(KINDS)}")
    element = Element(
        kind=kind.name,
        name=_name(row),
        reference=row.code("reference", MAX_PARTICULAR),
        text=row.text("text", MAX_TEXT),
        source=row.text("source", MAX_PARTICULAR),
        particulars={p.name: text for p in kind.particulars if (text := _particular(row, p.name))},
        ended=_ended(row, kind),
    )
    _check(row, element)
    written, town = _address(row), columns.plain_name(row.text("town"))
    location = _place(row, element, written, town)
    if kind.name == "warrant":
        town = town or written_town(written)
    element.set_keys()
    facts = (getattr(element, name) for name in FROM_FILE)
    return ElementRow(
        element,
        row.number,
        (kind.name, element.source, element.ended, *facts),
        row.date("review"),
        row.date("expires"),
        written,
        town if written else "",
        unconfirmed=bool(town and location.verified and not location.town),
        odd_apartment=bool(element.apt and location.message and location.kind == "address"),
        has_status=row.has("status"),
    )


def _check(row: Row, element: Element) -> None:
    if element.kind == "warrant":
        for name in ("name", "reference"):
            if not search_key(getattr(element, name)):
                raise row.bad(name, "is empty, and a warrant needs a name and a number")
    if element.kind == "situation" and not (row.has("expires") or element.ended):
        raise row.bad("expires", "is empty, and a temporary situation needs an end")
    if not (element.name or element.reference or element.text or element.particulars):
        raise row.bad("text", "is empty, and so are the name and the reference")


def _name(row: Row) -> str:
    given = f"{row.text('first_name')} {row.text('middle_name')}".strip()
    last = row.text("last_name")
    name = row.text("name", MAX_PARTICULAR) or (f"{last}, {given}" if last and given else last)
    if len(name) > MAX_PARTICULAR:
        raise row.bad("name", f"is longer than {MAX_PARTICULAR} characters")
    return name


def _ended(row: Row, kind: ListKind) -> str:
    status = row.code("status")
    if status and status not in _STATUSES:
        raise row.bad(
            "status",
            f"{status!r} is not active, served, recalled or removed. "
            f"Say which it means with --value status:{status}=active",
        )
    ended = _STATUSES.get(status, "")
    for how in (Ended.SERVED.value, Ended.RECALLED.value):
        cell = row.code(how)
        if cell in ("", "N", "NO", "FALSE", "0"):
            continue
        # Databases write 1900 or 9999 for "none".
        day = None if cell in ("Y", "YES", "TRUE", "1", "X") else row.date(how)
        if day and not 1901 < day.year < 9000:
            continue
        if status and not ended:
            raise row.bad(how, f"says that it was {how}, but the status is {status}")
        ended = ended or how
    return Ended.REMOVED.value if ended and kind.name != "warrant" else ended


def _particular(row: Row, name: str) -> str:
    particular = _PARTICULARS[name]
    if particular.is_date:
        text = str(row.date(name, past=True) or "")
    else:
        text = row.code(name) if particular.pattern else row.text(name, MAX_PARTICULAR)
    try:
        return particular.clean(text)
    except ValueError as error:
        raise row.bad(name, str(error)) from None


def _address(row: Row) -> str:
    text = f"{row.code('number').replace(',', '')} {row.text('street')}".strip()
    if not (text and (apt := row.code("apt").lstrip("#"))):
        return text
    street, comma, rest = text.partition(",")
    mark = "" if apt.startswith(("APT", "UNIT", "BLDG", "STE")) else "#"
    return f"{street} {mark}{apt}{comma}{rest}"


def _place(row: Row, element: Element, written: str, town: str) -> Location:
    after = columns.plain_name(written.partition(",")[2].replace(",", " "))
    said_already = not town or f" {town} " in f" {after} "
    text = f"{written}, {row.text('town')}" if written and not said_already else written
    location = locate(text)
    try:
        place(element, text, location)
    except Refusal as refusal:
        raise row.bad("street", f"is refused: {refusal}".rstrip(".")) from None
    return location
