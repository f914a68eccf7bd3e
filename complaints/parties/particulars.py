"""What can be said of a person or a vehicle. The grammar reads it, so no Django here."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from agency.errors import refuse

_DATES = (
    r"(?P<y>(19|20)\d\d)-?(?P<m>\d\d)-?(?P<d>\d\d)",
    r"(?P<m>\d\d)(?P<d>\d\d)(?P<y>(19|20)\d\d)",
    r"(?P<m>\d\d?)[/-](?P<d>\d\d?)[/-](?P<y>(19|20)\d\d)",
)


@dataclass(frozen=True)
class Particular:
    label: str
    limit: int
    pattern: str = ".*"
    #: What a refusal says that it must be.
    form: str = ""
    #: How it reads in a line of text.
    shown: str = "{}"


@dataclass(frozen=True)
class Sort:
    name: str
    roles: tuple[str, ...]
    #: In the order in which they are typed and read.
    particulars: Mapping[str, Particular]


_DESCRIPTION = Particular("Description", 200)
#: By the letter that starts a party's id.
SORTS = {
    "P": Sort(
        "person",
        ("caller", "victim", "suspect", "witness", "patient", "other"),
        {
            "name": Particular(
                "Name, as LAST, FIRST",
                100,
                r"[^\W\d_]([^\W\d_]|['\u2019 ,.-])*",
                "LAST, FIRST. A DESCRIPTION GOES AFTER DESC=",
            ),
            "born": Particular("Born, MM/DD/YYYY", 10, shown="BORN {}"),
            "age": Particular("Age", 7, "[0-9]{1,3}(S|-[0-9]{1,3})?", "34, 30S OR 30-35", "AGE {}"),
            "sex": Particular("Sex", 6, "[MFX]|MALE|FEMALE", "M, F OR X", "SEX {}"),
            "race": Particular("Race", 20, r"\D+", "A WORD OR A LETTER", "RACE {}"),
            "phone": Particular("Telephone", 30, ".*[0-9].*", "A NUMBER", "PHONE {}"),
            "address": Particular("Address", 100, shown="OF {}"),
            "license": Particular("Driver's license", 30, shown="LICENSE {}"),
            "desc": _DESCRIPTION,
        },
    ),
    "V": Sort(
        "vehicle",
        ("caller", "victim", "suspect", "witness", "stolen", "other"),
        {
            "plate": Particular(
                "Plate, with ? for unknown", 12, "[A-Z0-9?][A-Z0-9? -]*", "LETTERS, DIGITS AND ?"
            ),
            "state": Particular("State", 2, "[A-Z]{2}", "TWO LETTERS"),
            "year": Particular("Year", 4, "(19|20)[0-9]{2}", "FOUR DIGITS"),
            "make": Particular("Make", 30),
            "model": Particular("Model", 30),
            "color": Particular("Color", 30),
            "vin": Particular("VIN", 17, "[A-Z0-9]+", "LETTERS AND DIGITS", "VIN {}"),
            "desc": _DESCRIPTION,
        },
    ),
}


def birth_date(text: str) -> str | None:
    """As ISO text, if it is a date."""
    for pattern in _DATES:
        if found := re.fullmatch(pattern, text, re.ASCII):
            with suppress(ValueError):
                return date(int(found["y"]), int(found["m"]), int(found["d"])).isoformat()
    return None


def tidied(sort: Sort, name: str, typed: str) -> str:
    """The role or the particular as it is stored. An empty particular is one that is not known."""
    text = " ".join(typed.upper().split())
    if name == "role":
        meant = [role for role in sort.roles if role.upper().startswith(text)]
        if len(meant) != 1:
            refuse(f"THE ROLE MUST BE ONE OF {' '.join(sort.roles).upper()}")
        return meant[0]
    if not (rule := sort.particulars.get(name)):
        known = " ".join(sort.particulars)
        refuse(f"A {sort.name} HAS NO {name[:20]}: USE ROLE {known}".upper())
    if name == "born" and text:
        return birth_date(text) or refuse(f"BORN {text[:20]} IS NOT MM/DD/YYYY. AN AGE IS AGE=34")
    if len(text) > rule.limit:
        refuse(f"{name.upper()} IS OVER {rule.limit} CHARACTERS")
    if text and not re.fullmatch(rule.pattern, text):
        refuse(f"{name.upper()} {text[:20]} MUST BE {rule.form}")
    return text
