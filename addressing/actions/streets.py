"""Gives a street a new name, and keeps the key that its events and list elements hang on."""

from collections.abc import Collection

from django.db.models import Q

from addressing.actions.frame import correcting
from addressing.models import BY_HAND, Alias, Place, Street
from addressing.rules.directory import Directory, KnownStreet
from addressing.rules.names import parse_street
from addressing.tasks import redraw_network
from agency.actors import Actor
from agency.errors import refuse
from agency.journal import Outcome, note
from agency.models import Role


def rename_street(
    *, actor: Actor, street: Street, name: str, agreed: Collection[int] | None = None
) -> Outcome:
    actor.require(Role.ADMIN)
    new = parse_street(name)
    if not new.words:
        refuse("Give the street a name.", field="name")
    street.refresh_from_db()
    old, old_key = street.label, parse_street(street.label).key
    if new.label == old:
        return Outcome("NOTHING CHANGED", street)
    others = Street.objects.filter(city=street.city).exclude(pk=street.pk)
    if taken := others.filter(Q(key=new.key) | Q(renamed_keys__contains=[new.key])).first():
        refuse(f"{new.label} is, or was, the name of another street: {taken}.", field="name")
    pointing = _check_sites_stay(street, new.label)
    with correcting(actor, "rename_street", agreed) as record:
        renamed = Street.objects.filter(pk=street.pk, label=old).update(
            label=new.label, renamed_keys=sorted({*street.renamed_keys, new.key})
        )
        if not renamed:
            refuse("The street has just been changed by someone else. Look at it again.")
        for alias in pointing:
            if alias.key == new.key:
                alias.delete()
            elif Street.objects.filter(key=old_key).exclude(city=street.city).exists():
                Alias.objects.create(
                    digest=BY_HAND, key=alias.key, alias=alias.alias, street=new.label
                )
            else:
                Alias.objects.filter(pk=alias.pk).update(street=new.label)
        if old_key != new.key:
            Alias.objects.create(digest=BY_HAND, key=old_key, alias=old, street=new.label)
        Place.objects.filter(city=street.city, street=old).update(street=new.label)
        Place.objects.filter(city=street.city, cross=old).update(cross=new.label)
        note("street", str(street.pk), label=[old, new.label])
        redraw_network(street.city)
        record.message = f"RENAMED {old} TO {new.label}"
        return Outcome(record.message, street)


def _check_sites_stay(street: Street, label: str) -> list[Alias]:
    """Returns the street's aliases.

    Verification joins addresses filed under a bare name or an alias to their centerline, and
    gives them its key. A name that made or broke such a join would move their sites.
    """
    streets = list(Street.objects.filter(city=street.city).order_by("label"))
    aliases = list(Alias.objects.order_by("alias"))

    def directory(own: str, pairs: list[tuple[str, str]]) -> Directory:
        known = (
            KnownStreet(
                s.key,
                parse_street(own if s == street else s.label),
                (s.pk,),
                s.has_addresses,
                s.has_segments,
            )
            for s in streets
        )
        return Directory(known, pairs)

    plain = directory(street.label, [])
    pointing = [a for a in aliases if plain.streets[street.pk] in plain.meant_by(a.street)]
    before = directory(street.label, [(a.alias, a.street) for a in aliases])
    moved = [(a.alias, label if a in pointing else a.street) for a in aliases]
    after = directory(label, [*moved, (street.label, label)])
    if (line := before.streets[street.pk]).key != street.key:
        refuse(f"These addresses belong to {line.name.label}. Rename that street.", field="name")
    for other in streets:
        if before.streets[other.pk].key != after.streets[other.pk].key:
            refuse(
                f"That name would detach the events and list elements of {other}. "
                "Add an alias instead.",
                field="name",
            )
    return pointing
