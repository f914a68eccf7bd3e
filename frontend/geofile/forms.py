"""The geofile's rows as forms. They tidy a value as an import would."""

import re
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError

from addressing.models import Address, Alias, Place, Segment
from addressing.rules.apartments import apartment
from addressing.rules.names import parse_street
from addressing.rules.words import clean, leading_zeros, words_of
from addressing.verification.index import current_city
from frontend.geofile import points

LARGEST_NUMBER = 999_999_999
SIDES = ("left", "right")
ZONES = {
    "rd": "RD",
    "segment": "Segment (ST)",
    "beat": "Beat",
    "fire_box": "Fire box",
    "fire_district": "Fire district",
    "geo": "Geo-reference",
}
_SIDE_VALUES = ZONES | {"town": "Town", "zip": "ZIP"}


class Code(forms.CharField):
    def __init__(self, label: str, limit: int = 20, **options: Any) -> None:
        super().__init__(label=label, max_length=limit, **{"required": False, **options})

    def to_python(self, value: Any) -> str:
        return " ".join((super().to_python(value) or "").upper().split())


class StreetName(Code):
    def __init__(self, label: str = "Street", **options: Any) -> None:
        super().__init__(label, 200, **{"required": True, **options})

    def clean(self, value: Any) -> str:
        text = super().clean(value)
        if text and not parse_street(text).words:
            raise ValidationError("That is not a street's name.")
        return parse_street(text).label if text else ""


class HouseNumber(forms.IntegerField):
    def __init__(self, label: str, *, required: bool = False) -> None:
        super().__init__(label=label, required=required, min_value=0, max_value=LARGEST_NUMBER)


def _sure() -> forms.BooleanField:
    return forms.BooleanField(label="Save it anyway", required=False, widget=forms.HiddenInput)


def _degrees(label: str, most: int) -> forms.FloatField:
    return forms.FloatField(label=label, required=False, min_value=-most, max_value=most)


def _value(name: str) -> Code:
    return Code(_SIDE_VALUES[name], {"geo": 19, "town": 200}.get(name, 20))


class RenameForm(forms.Form):
    name = StreetName("New name")


class RowForm(forms.Form):
    """`row` is new, or the one to change. `values` are its columns as the form gives them."""

    model: ClassVar[type[Segment | Address | Place | Alias]]
    #: What events and list elements hang on. To change these, remove the row and add another.
    fixed: ClassVar[tuple[str, ...]] = ()

    def __init__(self, row: Any, data: Any, wanted: dict[str, str]) -> None:
        super().__init__(data, label_suffix="")
        self.row = row
        self.add_fields()
        self.initial = self.shown() if row.pk else wanted
        for name in self.fixed if row.pk else ():
            del self.fields[name]

    def add_fields(self) -> None:
        pass

    def shown(self) -> dict[str, Any]:
        shown = {name: getattr(self.row, name, None) for name in self.fields}
        numbers = (n for n in shown if isinstance(self.fields[n], HouseNumber))
        return shown | {n: f"{self.row.zero}{shown[n]}" for n in numbers if shown[n] is not None}

    def zeros(self, field: str) -> int:
        """One zero before a number makes another house on some streets. More are padding."""
        return int(leading_zeros(self.data.get(field, "").strip()) == 1)

    def values(self) -> dict[str, Any]:
        return dict(self.cleaned_data)

    def street(self) -> tuple[str, str] | None:
        """The city and name of the street that a new row goes on."""
        given = self.cleaned_data
        return (given["city"], given["street"]) if self.fixed and not self.row.pk else None

    def clean_city(self) -> str:
        if not re.fullmatch("([A-Z]{2})?", code := str(self.cleaned_data["city"])):
            raise ValidationError("A city code is two letters.")
        return code

    def clean_apt(self) -> str:
        return apartment(self.cleaned_data["apt"])

    def clean(self) -> None:
        if not self.errors:
            self.check(self.cleaned_data)

    def check(self, given: dict[str, Any]) -> None:
        pass

    def both_or_neither(self, first: str, second: str) -> None:
        empty = [name for name in (first, second) if self.cleaned_data[name] is None]
        if len(empty) == 1:
            self.add_error(empty[0], "Give both, or neither.")

    def doubt(self, question: str) -> None:
        """Holds the row back until its maker has read this, and is sure."""
        if not self.cleaned_data["sure"]:
            self.fields["sure"].widget = forms.CheckboxInput()
            self.add_error(None, question)

    def check_point(self, street: str, city: str) -> None:
        point = self.cleaned_data.get("lon"), self.cleaned_data.get("lat")
        lon, lat = point
        if lon is None or lat is None or point == (self.row.lon, self.row.lat):
            return
        searched = current_city(city) if street else None
        meant = searched.names.meant_by(street) if searched else []
        own = self.row.pk if isinstance(self.row, Address) else None
        away = points.metres_from_street((lon, lat), meant[0].ids, own) if meant else None
        if away is not None and away <= points.FAR_METRES:
            return
        if points.is_stray((lon, lat)):
            hint = "Check for swapped boxes or a lost minus sign."
            self.add_error("lat", f"This point is far from the rest of the geofile. {hint}")
        elif away is not None:
            self.doubt(f"This point is {away / 1000:,.1f} km from the rest of {street}.")

    def known_street(self, field: str, city: str = "") -> None:
        """Puts the street's full name in place of what was typed."""
        searched = current_city(city)
        meant = searched.names.meant_by(self.cleaned_data[field]) if searched else []
        if len(meant) == 1:
            self.cleaned_data[field] = meant[0].name.label
        elif meant:
            self.add_error(field, f"Which one: {', '.join(s.name.label for s in meant)}?")
        else:
            self.add_error(field, "No such street is on file.")


def _city() -> Code:
    return Code("City code", 2, help_text="Empty for the home city.")


class SegmentForm(RowForm):
    model = Segment
    fixed = ("street", "city")

    def add_fields(self) -> None:
        self.fields.update(street=StreetName(), city=_city())
        for side in SIDES:
            self.fields[f"{side}_from"] = HouseNumber("From")
            self.fields[f"{side}_to"] = HouseNumber("To")
            self.fields.update({f"{side}_{name}": _value(name) for name in _SIDE_VALUES})

    def groups(self) -> list[tuple[str, list[forms.BoundField]]]:
        sides = [(f"{s.title()} side", [f for f in self if f.name.startswith(s)]) for s in SIDES]
        return [("", [field for field in self if field.name in self.fixed]), *sides]

    def shown(self) -> dict[str, Any]:
        own = {f"{s}_{name}": value for s in SIDES for name, value in getattr(self.row, s).items()}
        return super().shown() | own

    def check(self, given: dict[str, Any]) -> None:
        for side in SIDES:
            self.both_or_neither(f"{side}_from", f"{side}_to")
        if not (self.errors or self.row.lines) and given["left_to"] is given["right_to"] is None:
            raise ValidationError("Give the numbers of at least one side.")

    def values(self) -> dict[str, Any]:
        given = self.cleaned_data
        values: dict[str, Any] = {}
        for side in SIDES:
            ends = [f"{side}_from", f"{side}_to"]
            values |= {end: given[end] if any(map(given.get, ends)) else None for end in ends}
            values[side] = {n: given[f"{side}_{n}"] for n in _SIDE_VALUES if given[f"{side}_{n}"]}
        if not self.row.pk or self.row.street.zero_line:
            ends = [f"{side}_{end}" for side in SIDES for end in ("from", "to")]
            values["zeros"] = self.zeros(max(ends, key=lambda end: given[end] or 0))
        return values


class AddressForm(RowForm):
    model = Address
    fixed = ("number", "street", "city")

    def add_fields(self) -> None:
        self.fields.update(
            number=HouseNumber("Number", required=True),
            street=StreetName(),
            apt=Code("Apartment"),
            city=_city(),
            town=_value("town"),
            zip=_value("zip"),
            lat=_degrees("Latitude", 90),
            lon=_degrees("Longitude", 180),
            use=Code("Use", 200),
            **{name: _value(name) for name in ZONES},
            sure=_sure(),
        )

    def shown(self) -> dict[str, Any]:
        return super().shown() | dict(self.row.zones)

    def check(self, given: dict[str, Any]) -> None:
        self.both_or_neither("lat", "lon")
        if self.row.pk:
            self.check_point(self.row.street.label, self.row.street.city)
            return
        city = current_city(given["city"])
        meant = city.names.meant_by(given["street"]) if city else []
        if meant:
            self.known_street("street", given["city"])
        if self.errors:
            return
        self.check_point(given["street"], given["city"])
        if not meant:
            self.doubt(f"{given['street']} is not on file. This would make a new street.")
        elif not meant[0].has_addresses:
            self.doubt(
                f"{given['street']} has ranges and no addresses. Once it has one address, every "
                "other number on it stops verifying. Widen a range, or add a place, instead."
            )

    def values(self) -> dict[str, Any]:
        given = self.cleaned_data
        own = ("number", "apt", "town", "zip", "lat", "lon", "use")
        zones = {name: given[name] for name in ZONES if given[name]}
        zeros = {} if self.row.pk else {"zeros": self.zeros("number")}
        return {name: given[name] for name in own if name in given} | {"zones": zones} | zeros


class PlaceForm(RowForm):
    model = Place

    def add_fields(self) -> None:
        self.fields.update(
            name=Code("Name", 100, required=True),
            number=HouseNumber("Number"),
            street=StreetName(required=False),
            cross=StreetName("Cross street", required=False),
            apt=Code("Apartment"),
            city=_city(),
            lat=_degrees("Latitude", 90),
            lon=_degrees("Longitude", 180),
            sure=_sure(),
        )

    def clean_name(self) -> str:
        name = " ".join(re.sub("[,/()]", " ", clean(self.cleaned_data["name"])).split()).strip("- ")
        if not words_of(name):
            raise ValidationError("Give it a name.")
        return name

    def check(self, given: dict[str, Any]) -> None:
        on_street = (given["number"] is not None) + bool(given["cross"])
        if on_street != bool(given["street"]) or not (on_street or given["lat"] is not None):
            raise ValidationError(
                "Give a number and street, or a street and cross street, or latitude and longitude."
            )
        self.both_or_neither("lat", "lon")
        for field in [field for field in ("street", "cross") if given[field]]:
            self.known_street(field, given["city"])
        if not self.errors:
            self.check_point(given["street"], given["city"])

    def values(self) -> dict[str, Any]:
        own = {name: value for name, value in self.cleaned_data.items() if name != "sure"}
        return own | {"zeros": self.zeros("number")}


class AliasForm(RowForm):
    model = Alias

    def add_fields(self) -> None:
        self.fields.update(alias=StreetName("Alias"), street=StreetName())

    def check(self, given: dict[str, Any]) -> None:
        home = current_city("")
        cities = home.index.cities.items() if home else ()
        code = next((c for c, names in sorted(cities) if names.match(given["street"])), "")
        self.known_street("street", code)
        if given["alias"] == given.get("street"):
            self.add_error("alias", "That is the street's own name.")


FORMS: dict[str, type[RowForm]] = {
    "segment": SegmentForm,
    "address": AddressForm,
    "place": PlaceForm,
    "alias": AliasForm,
}
