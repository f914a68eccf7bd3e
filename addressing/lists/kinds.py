"""The lists, their flags and their particulars. No Django here."""

import re
from dataclasses import dataclass
from datetime import date

FLAGS = "WMGECSNH"
#: Never shown to fire staff, whatever an agency's table says.
POLICE_ONLY = frozenset("WGCSN")
STAGE_FOR_POLICE = "STAGE FOR POLICE"
MAX_PARTICULAR = 200
MAX_TEXT = 4000
#: Until the first review, unless the clerk or the file says otherwise.
REVIEW_DAYS = 365


@dataclass(frozen=True)
class Particular:
    """One of a list's own fields. `pattern` must match the whole value, as `example` does."""

    name: str
    label: str
    pattern: str = ""
    example: str = ""
    is_date: bool = False

    def clean(self, text: str) -> str:
        """Raises ValueError with the cause."""
        text = " ".join(text.split())
        if len(text) > MAX_PARTICULAR:
            raise ValueError(f"is longer than {MAX_PARTICULAR} characters")
        if text and self.is_date and date.fromisoformat(text) > date.today():  # noqa: DTZ011
            raise ValueError("is in the future")
        if text and self.pattern and not re.fullmatch(self.pattern, text, re.IGNORECASE):
            raise ValueError(f"should look like {self.example}")
        return text


@dataclass(frozen=True)
class ListKind:
    name: str
    title: str
    #: Empty for what shows on the event without a flag, and either department may keep.
    flag: str
    kept_by: str
    searched_for: str
    name_label: str
    reference_label: str
    particulars: tuple[Particular, ...] = ()


_BORN = Particular("born", "Birth date", is_date=True)
_CALIBER = Particular("calibre", "Caliber")
_OFFENSE = Particular("offence", "Offense")
_BAIL = r"\$? ?[0-9][0-9,]*(\.[0-9]{1,2})?|NO BAIL|NONE"
_BLOOD = r"(A|B|AB|O) ?([+-]|POS|NEG)?"
_TELEPHONE = r"\+?[0-9][0-9 ().-]{2,20}( ?(x|ext\.?) ?[0-9]+)?|\([0-9]{3}\)[0-9 .-]{7,12}"

KINDS = {
    kind.name: kind
    for kind in (
        ListKind(
            "warrant", "Warrant", "W", "P", "PC", "Name", "Warrant number",
            (
                _BORN,
                Particular("charge", "Charge"),
                Particular("bail", "Bail", _BAIL, "2,500 or NO BAIL"),
                Particular("court", "Court"),
            ),
        ),
        ListKind(
            "medical", "Medical alert", "M", "P", "PFC", "Name", "Reference",
            (
                Particular("conditions", "Conditions"),
                Particular("blood_type", "Blood type", _BLOOD, "O+ or AB NEG"),
                Particular("medication", "Medication"),
                Particular("allergies", "Allergies"),
                Particular("mobility", "Mobility"),
                Particular("language", "Language"),
            ),
        ),
        ListKind(
            "gun", "Gun registration", "G", "P", "PC", "Owner", "Serial",
            (Particular("type", "Type"), Particular("make", "Make"), _CALIBER),
        ),
        ListKind(
            "emergency", "Emergency contact", "E", "P", "PFC", "Name", "Reference",
            (
                Particular("telephone", "Telephone", _TELEPHONE, "555-0100"),
                Particular("second_name", "Second contact"),
                Particular("second_telephone", "Second telephone", _TELEPHONE, "555-0100"),
                Particular("key_holder", "Key holder"),
            ),
        ),
        ListKind(
            "criminal", "Hazard to officers", "C", "P", "PC", "Name", "Reference", (_BORN, _OFFENSE)
        ),
        ListKind("sex", "Sex registrant", "S", "P", "PC", "Name", "Reference", (_BORN, _OFFENSE)),
        ListKind(
            "narcotic", "Narcotics registrant", "N", "P", "PC", "Name", "Reference",
            (_BORN, _OFFENSE),
        ),
        ListKind(
            "hazmat", "Hazardous material", "H", "F", "PFC", "Occupant", "Permit",
            (
                Particular("material", "Material"),
                Particular("un_number", "UN number", r"((UN|NA) ?)?[0-9]{4}", "1017"),
                Particular("quantity", "Quantity"),
                Particular("stored", "Where stored"),
            ),
        ),
        ListKind("situation", "Temporary situation", "", "", "PFC", "Title", "Permit"),
        ListKind("plan", "Premise plan or photograph", "", "", "PFC", "Title", "Reference"),
    )
}  # fmt: skip
