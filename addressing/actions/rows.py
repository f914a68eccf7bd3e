"""Adds, changes and removes single rows.

A changed row keeps its digest, so an import takes it for the file's own row and leaves it alone
until the file has a new version of that row.
"""

from collections.abc import Collection
from typing import Any

from addressing.actions.frame import correcting
from addressing.models import (
    BY_HAND,
    Address,
    Alias,
    Crossing,
    Dismissal,
    Place,
    Segment,
    Street,
    Withdrawal,
)
from addressing.rules.names import parse_street
from addressing.rules.words import name_key
from addressing.tasks import redraw_network
from agency.actors import Actor
from agency.errors import refuse
from agency.journal import Outcome, journalled, note, now
from agency.models import Role

GeofileRow = Segment | Address | Place | Alias

_IMPORT_KINDS = {Segment: "streets", Address: "addresses", Place: "places", Alias: "aliases"}
_UNJOURNALLED = ("id", "digest", "key", "low", "high", "lines", "crossings", "derived_geo")


def save_row(
    *,
    actor: Actor,
    row: GeofileRow,
    values: dict[str, Any],
    street: tuple[str, str] | None = None,
    agreed: Collection[int] | None = None,
) -> Outcome:
    """`street` is the city and name of a new segment's or address's street, which may be new."""
    kind, adding = str(row._meta.model_name), row.pk is None
    with correcting(actor, f"{'add' if adding else 'change'}_{kind}", agreed) as record:
        before = {} if adding else _facts(_reread(row))
        for name, value in values.items():
            setattr(row, name, value)
        if adding:
            row.digest = BY_HAND
        if street and isinstance(row, Segment | Address):
            row.street = _street_named(*street)
        lowest = getattr(row, "low", None)
        _complete(row)
        row.save()
        if isinstance(row, Segment) and row.lines and row.low != lowest:
            redraw_network(row.street.city)  # a corner belongs to its lowest-numbered segment
        after = _facts(row)
        names = [name for name in after | before if before.get(name) != after.get(name)]
        if not names:
            return Outcome("NOTHING CHANGED", row)
        note(kind, str(row.pk), **{name: [before.get(name), after.get(name)] for name in names})
        _settle(row)
        record.message = f"{'ADDED' if adding else 'CHANGED'} {kind.upper()} {describe(row)}"
        return Outcome(record.message, row)


def remove_row(*, actor: Actor, row: GeofileRow, agreed: Collection[int] | None = None) -> Outcome:
    kind = str(row._meta.model_name)
    with correcting(actor, f"remove_{kind}", agreed) as record:
        facts, label = _facts(_reread(row)), describe(row)
        note(kind, str(row.pk), **{name: [value, None] for name, value in facts.items()})
        if row.digest != BY_HAND:
            Withdrawal.objects.create(kind=_IMPORT_KINDS[type(row)], digest=row.digest, label=label)
        if isinstance(row, Segment):
            Crossing.objects.filter(segment=row).delete()
            redraw_network(row.street.city)
        row.delete()
        _settle(row)
        record.message = f"REMOVED {kind.upper()} {label}"
        return Outcome(record.message)


@journalled
def allow_again(*, actor: Actor, withdrawal: Withdrawal) -> Outcome:
    actor.require(Role.ADMIN)
    note("withdrawal", str(withdrawal.pk), label=[withdrawal.label, None])
    withdrawal.delete()
    return Outcome(f"THE NEXT IMPORT MAY BRING BACK {withdrawal.label}")


@journalled
def dismiss_location(*, actor: Actor, city: str, text: str) -> Outcome:
    actor.require(Role.ADMIN)
    dismissal, _ = Dismissal.objects.update_or_create(city=city, text=text, defaults={"at": now()})
    note("dismissal", str(dismissal.pk), city=city, text=text)
    return Outcome(f"DISMISSED {text}")


def describe(row: GeofileRow) -> str:
    return f"{row.street}, NO NUMBERS" if isinstance(row, Segment) and row.low is None else str(row)


def _reread(row: GeofileRow) -> GeofileRow:
    if not type(row).objects.filter(pk=row.pk).exists():
        refuse("That row has since been removed, or replaced by an import.")
    row.refresh_from_db()
    return row


def _facts(row: GeofileRow) -> dict[str, Any]:
    facts: dict[str, Any] = {}
    for field in row._meta.concrete_fields:
        value = getattr(row, field.name)
        if isinstance(value, dict):
            facts |= {f"{field.name} {name}": one for name, one in value.items()}
        elif field.name not in _UNJOURNALLED and value not in ("", None):
            facts[field.name] = str(value) if isinstance(value, Street) else value
    return facts


def _street_named(city: str, text: str) -> Street:
    name, streets = parse_street(text), Street.objects.filter(city=city)
    renamed = streets.filter(renamed_keys__contains=[name.key]).first()
    return renamed or streets.get_or_create({"label": name.label}, city=city, key=name.key)[0]


def _complete(row: GeofileRow) -> None:
    """Fills in what follows from the other columns, and refuses a second copy of a row."""
    if isinstance(row, Segment):
        ends = (row.left_from, row.left_to, row.right_from, row.right_to)
        numbers = [end for end in ends if end is not None]
        row.low, row.high = min(numbers, default=None), max(numbers, default=None)
        same = ["street", "left_from", "left_to", "right_from", "right_to", "left", "lines"]
    elif isinstance(row, Address):
        same = ["street", "number", "apt", "town", "zip", "lat", "lon"]
    elif isinstance(row, Place):
        row.key = name_key(row.name)
        same = ["city", "key", "number", "street", "cross", "apt", "lat", "lon"]
    else:
        row.key = parse_street(row.alias).key
        same = ["key", "street"]
    if isinstance(row, Place) or (not isinstance(row, Alias) and row.street.zero_line):
        same.append("zeros")
    twins = type(row).objects.filter(**{name: getattr(row, name) for name in same})
    if row.pk is None and twins.exists():
        refuse(f"{describe(row)} is already on file.")


def _settle(row: GeofileRow) -> None:
    if not isinstance(row, Segment | Address):
        return
    street = row.street
    street.has_addresses, street.has_segments = street.addresses.exists(), street.segments.exists()
    if street.has_addresses or street.has_segments or street.renamed_keys:
        street.save(update_fields=["has_addresses", "has_segments"])
    else:
        Street.objects.filter(pk=street.pk).delete()
