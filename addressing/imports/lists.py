"""List elements in bulk. Importing again updates in place, and never revives an ended element."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any

from django.utils import timezone

from addressing.imports import columns
from addressing.imports.run import Job, Kind, register
from addressing.lists.actions import place, tell_watchers
from addressing.lists.kinds import KINDS, MAX_PARTICULAR, MAX_TEXT, REVIEW_DAYS
from addressing.lists.models import Element, Ended
from addressing.lists.queries import kept_by, kinds_kept_by
from addressing.verification import locate
from agency.errors import Refusal
from agency.journal import note, writing
from agency.models import Role, Settings
from agency.tables import BadRow, Field, Row

#: What a file says of an element, and so what a second import may change.
FROM_FILE = ("name", "reference", "particulars", "text", "address", "apt", "site")
FOLLOWING = ("building", "lat", "lon", "reference_key", "name_keys", "changed_at")

_PARTICULARS = {p.name: p for kind in KINDS.values() for p in kind.particulars}
_SPELLINGS = {
    "born": "DOB Birth_Date Date_Of_Birth",
    "calibre": "Caliber",
    "offence": "Offense",
    "telephone": "Phone",
}
FIELDS = (
    Field("kind", True, "List"),
    Field("number", False, columns.NUMBER.spellings),
    Field("street", False, f"Address {columns.STREET.spellings}", columns.STREET.parts),
    columns.APT,
    Field("town"),
    Field("name"),
    Field("reference", False, "Warrant_Number Serial"),
    Field("text", False, "Remarks Notes"),
    Field("source"),
    Field("review", False, "Review_On Review_Date"),
    Field("expires", False, "Expiry Expires_On"),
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


def read(row: Row) -> ElementRow:
    name = row.text("kind").lower()
    kind = KINDS.get(name) or next(
        (k for k in KINDS.values() if k.flag == name.upper() != ""), None
    )
    if kind is None:
        raise row.bad("kind", f"{name!r} is not one of {', '.join(KINDS)}")
    element = Element(
        kind=kind.name,
        name=row.text("name", MAX_PARTICULAR),
        reference=row.code("reference", MAX_PARTICULAR),
        text=row.text("text", MAX_TEXT),
        source=row.text("source", MAX_PARTICULAR),
        particulars={p.name: text for p in kind.particulars if (text := _particular(row, p.name))},
    )
    if not (element.name or element.reference or element.text or element.particulars):
        raise row.bad("text", "is empty, and so are the name and the reference")
    text = _address(row)
    try:
        place(element, text, locate(text))
    except Refusal as refusal:
        raise row.bad("street", f"is refused: {refusal}".rstrip(".")) from None
    element.set_keys()
    said = (kind.name, element.source, *(getattr(element, name) for name in FROM_FILE))
    return ElementRow(element, row.number, said, row.date("review"), row.date("expires"))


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
    apt, town = row.code("apt").lstrip("#"), row.text("town")
    if text and apt:
        text += f" {apt}" if apt.startswith(("APT", "UNIT", "BLDG", "STE")) else f" #{apt}"
    return f"{text}, {town}" if text and town else text


def store(job: Job[ElementRow]) -> None:
    rows = _checked(job)
    on_file = defaultdict(list)
    kinds = {row.element.kind for row in rows}
    for kept in kept_by(job.actor).filter(kind__in=kinds).order_by("ended", "id"):
        on_file[_identity(kept)].append(kept)
    now, zone = timezone.now(), Settings.current().zone
    added: list[Element] = []
    changed, edits, buildings = [], [], set()
    for row in rows:
        new, alike = row.element, on_file[_identity(row.element)]
        old = next((e for e in alike if _same(e, new)), next(iter(alike), None))
        stated = _dates(row, zone) | ({"source": new.source} if new.source else {})
        if old is None:
            defaults = {
                "source": "Import",
                "review_on": now.astimezone(zone).date() + timedelta(REVIEW_DAYS),
            }
            vars(new).update(defaults | stated, imported=True, changed_at=now)
            new.dept = "" if new.list.flag else job.actor.dept
            added.append(new)
        else:
            alike.remove(old)
            if old.ended or (_same(old, new) and stated.items() <= vars(old).items()):
                job.report.counts[
                    f"{old.ended} here and left so" if old.ended else "unchanged"
                ] += 1
                continue
            buildings.add(old.building)
            before = dict(vars(old))
            vars(old).update({name: getattr(new, name) for name in (*FROM_FILE, *FOLLOWING)})
            vars(old).update(stated, changed_at=now)
            edit = {name: [before[name], value] for name, value in old.unsaved().items()}
            edits.append({"kind": "element", "key": str(old.pk), "changed": edit})
            changed.append(old)
        buildings.add(new.building)
    absent = [e for alike in on_file.values() for e in alike if e.imported and not e.ended]
    removed = absent if job.replace else []

    Element.objects.bulk_create(added, batch_size=1000)
    written = (*FROM_FILE, *FOLLOWING, "source", "review_on", "expires_at")
    Element.objects.bulk_update(changed, written, batch_size=200)
    Element.objects.filter(pk__in=[e.pk for e in removed]).update(
        ended=Ended.REMOVED, changed_at=now
    )
    done = {"added": added, "changed": changed, "removed": removed}
    job.report.counts.update({how: len(elements) for how, elements in done.items()})
    job.report.counts["on file and not in this file"] = len(absent) - len(removed)
    if unlinked := sum(bool(e.address and not e.site) for e in (*added, *changed)):
        job.report.warnings.append(
            f"{unlinked} warrants have an address that does not verify. They flag once it does."
        )
    if added or changed or removed:
        with writing(job.actor, "import_lists") as record:
            record.subjects |= {f"element:{element.pk}" for element in (*changed, *removed)}
            record.changes += edits
            note("lists", "import", **{how: [e.pk for e in each] for how, each in done.items()})
            tell_watchers(buildings | {element.building for element in removed})


def _checked(job: Job[ElementRow]) -> list[ElementRow]:
    kept = [kind.name for kind in kinds_kept_by(job.actor)]
    rows = [row for _, row in job.rows]
    warrants: dict[str, int] = {}
    for row in rows:
        element = row.element
        if element.kind not in kept:
            raise BadRow(row.number, "kind", f"{element.kind} is kept by another department")
        if element.kind == "warrant" and element.reference_key:
            first = warrants.setdefault(element.reference_key, row.number)
            if first != row.number:
                raise BadRow(row.number, "reference", f"is the warrant of row {first} too")
    return rows


def _identity(element: Element) -> tuple[str, ...]:
    if element.kind == "warrant" and element.reference_key:
        return element.kind, element.reference_key
    where = "" if element.reference_key else element.building or element.address
    return element.kind, element.reference_key, element.name_keys, where


def _same(old: Element, new: Element) -> bool:
    return all(getattr(old, name) == getattr(new, name) for name in FROM_FILE)


def _dates(row: ElementRow, zone: Any) -> dict[str, Any]:
    """An element lasts through the day on which it expires."""
    end = row.expires and datetime.combine(row.expires, time(23, 59, 59), zone)
    return {
        name: value for name, value in (("review_on", row.review), ("expires_at", end)) if value
    }


register(Kind("lists", FIELDS, read, store, roles=(Role.RECORDS,)))
