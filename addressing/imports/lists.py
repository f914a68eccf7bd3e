"""List elements in bulk. Importing again updates in place, and never revives an ended element."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import datetime, time, timedelta
from typing import Any

from django.utils import timezone

from addressing.imports.columns import plain_name
from addressing.imports.list_rows import FIELDS, FROM_FILE, ElementRow, read
from addressing.imports.run import MAX_NAMED_ROWS, Job, Kind, register
from addressing.lists.actions import place
from addressing.lists.kinds import REVIEW_DAYS
from addressing.lists.models import Element, Ended
from addressing.lists.queries import kept_by, kinds_kept_by
from addressing.lists.towns import geofile_towns, written_town
from addressing.location import Location
from agency.database.claims import claim
from agency.errors import BadInput
from agency.journal.record import Json
from agency.models import Role, Settings
from agency.tables import BadRow

#: What follows from the columns of `FROM_FILE`.
FOLLOWING = ("building", "lat", "lon", "reference_key", "name_keys", "changed_at")
_PLACE = ("address", "apt", "site", "building", "lat", "lon", "stranded", "elsewhere")
#: What the report says of rows that load, but need a look.
_DOUBTS = {
    "ended": "These are active in the file, but were served, recalled or removed here. They stay"
    " inactive",
    "unlinked": "These warrants flagged until now, and are due for review, because the file's "
    "address does not verify",
    "nameless": "These have no name, so they go on the worklist until a clerk gives them one",
    "expired": "These have expired already, so they do not flag",
    "apartment": "These name an apartment that is not on file, so a call at a known apartment "
    "there does not show them",
    "status": "These warrants have a blank status, which is read as active",
}


def store(job: Job[ElementRow]) -> None:
    rows = _checked(job)
    _settle_towns(job, rows)
    # Only now, so that clerks go on working while the file's addresses are verified.
    claim(Element)
    kinds = {row.element.kind for row in rows}
    on_file = list(kept_by(job.actor).filter(kind__in=kinds).order_by("ended", "id"))
    now, zone = timezone.now(), Settings.current().zone
    today, counts = now.astimezone(zone).date(), job.report.counts
    added: list[Element] = []
    changed: list[Element] = []
    doubts = defaultdict(list)
    pairs = _paired(rows, on_file)
    for row, old in pairs:
        new = row.element
        stated = _dates(row, zone) | ({"source": new.source} if new.source else {})
        for doubt in _doubts(row, old, job.report.mapping, stated.get("expires_at", now) < now):
            doubts[doubt].append(row.number)
        if old is None:
            defaults = {"source": "Import", "review_on": today + timedelta(REVIEW_DAYS)}
            vars(new).update(defaults | stated, imported=True, changed_at=now)
            new.dept = "" if new.list.flag else job.actor.dept
            added.append(new)
        elif old.ended:
            counts[f"{old.ended} here and left so"] += 1
        else:
            _refuse_a_namesake(row, old)
            linked = old.site
            vars(old).update(_spoken_for(new, old, job.report.mapping) | stated)
            if linked and not (old.site or old.ended):
                old.review_on = today
                doubts["unlinked"].append(row.number)
            if old.unsaved():
                changed.append(old)
            else:
                counts["unchanged"] += 1
    matched = {old.pk for _, old in pairs if old}
    absent = [e for e in on_file if e.imported and not e.ended and e.pk not in matched]
    # One court's file says nothing of another's warrants.
    courts = {_court(row.element) for row in rows} - {""}
    removed = [e for e in absent if job.replace and (not courts or _court(e) in {"", *courts})]
    for element in removed:
        element.ended = Ended.REMOVED

    job.changes.extend(element.changed_to({"changed_at": now}) for element in (*changed, *removed))
    Element.store([*changed, *removed])
    Element.objects.bulk_create(added, batch_size=1000)
    done = {"added": added, "changed": changed, "removed": removed}
    if added or changed or removed:
        keys = {how: [element.pk for element in each] for how, each in done.items()}
        job.changes.append({"kind": "lists", "key": "import", "noted": keys})
    counts.update({how: len(elements) for how, elements in done.items()})
    counts.update(f"of those {e.ended}" for e in (*added, *changed) if e.ended)
    counts["on file and not in this file"] = len(absent) - len(removed)
    _warn(job, rows, doubts)


def _checked(job: Job[ElementRow]) -> list[ElementRow]:
    kept = [kind.name for kind in kinds_kept_by(job.actor)]
    rows = [row for _, row in job.rows]
    if job.replace and job.report.counts["bad"]:
        raise BadInput(
            "--replace would remove the entry of each skipped row for good, and stop its flag."
            " Fix the bad rows, or leave out --replace.\n" + "\n".join(job.report.warnings)
        )
    warrants: dict[str, int] = {}
    for row in rows:
        element = row.element
        if element.kind not in kept:
            raise BadRow(row.number, "kind", f"{element.kind} is kept by another department")
        if element.kind == "warrant":
            first = warrants.setdefault(element.reference_key, row.number)
            if first != row.number:
                raise BadRow(row.number, "reference", f"is the warrant of row {first} too")
    return rows


def _settle_towns(job: Job[ElementRow], rows: list[ElementRow]) -> None:
    towns = {row.town for row in rows} - {""}
    # A town inside an address is no cell of its own, so the reader has not translated it.
    told = {plain_name(name) for name, to in job.values.get("town", {}).items() if not to}
    named = [row for row in rows if row.town and row.town not in told]
    doubtful = [row for row in named if row.unconfirmed or not row.element.site]
    known = geofile_towns() if doubtful else set()
    if doubtful and not (told or known) and len({row.town for row in rows if row.written}) == 1:
        job.report.warnings.append(f"The geofile names no towns, so {min(towns)} is read as yours.")
        return
    away = [row for row in doubtful if row.town not in known]
    if not (told or known) and away:
        raise BadInput(
            f"The file names towns ({', '.join(sorted(towns)[:MAX_NAMED_ROWS])}), and the "
            "geofile has none. Say which are yours, whether or not the file names them: "
            "translate each of those to nothing with --value town:NAME="
        )
    for row in away:
        if row.element.kind != "warrant":
            advice = "If it is yours, translate it to nothing with --value town:NAME="
            raise BadRow(row.number, "town", f"{row.town} is not a town of the geofile. {advice}")
        # Where the geofile has towns, one that verifies nowhere may yet be added to it.
        if row.unconfirmed or not known:
            inside = written_town(row.written) == row.town
            place(row.element, row.written if inside else f"{row.written}, {row.town}", Location())
            row.element.elsewhere = True


def _paired(
    rows: list[ElementRow], on_file: list[Element]
) -> list[tuple[ElementRow, Element | None]]:
    """Each row with the element that it is a version of. `on_file` has the live ones first."""
    alike = defaultdict(list)
    for element in on_file:
        alike[_identity(element)].append(element)
    found: dict[int, Element] = {}
    # Sure matches go first, so that a changed row cannot take the element of an unchanged one.
    for fits in (_same, _akin):
        for at, row in enumerate(rows):
            others = [] if at in found else alike[_identity(row.element)]
            if old := next((old for old in others if fits(old, row.element)), None):
                found[at] = old
                others.remove(old)
    return [(row, found.get(at)) for at, row in enumerate(rows)]


def _identity(element: Element) -> tuple[str, ...]:
    if element.kind == "warrant" and element.reference_key:
        return element.kind, element.reference_key.lstrip("0")  # as a spreadsheet leaves it
    where = "" if element.reference_key else element.building or element.address
    return element.kind, element.reference_key, element.name_keys, where


def _same(old: Element, new: Element) -> bool:
    names = ("reference_key",) if new.kind == "warrant" else FROM_FILE
    return all(getattr(old, name) == getattr(new, name) for name in names)


def _akin(old: Element, new: Element) -> bool:
    return new.kind != "warrant" or old.name_keys == new.name_keys


def _court(element: Element) -> str:
    return str(element.particulars.get("court", "")).upper()


def _refuse_a_namesake(row: ElementRow, old: Element) -> None:
    """Two courts may use one number. The second must not overwrite the first's live warrant."""
    names = [set(element.name_keys.split()) for element in (old, row.element)]
    if old.kind == "warrant" and all(names) and names[0].isdisjoint(names[1]):
        cause = (
            f"{old.reference} is on file as an active warrant for somebody else. If two courts use"
            " the same numbers, give each its own prefix. If the name was wrong, correct it by hand"
        )
        raise BadRow(row.number, "reference", cause)


def _spoken_for(new: Element, old: Element, given: Collection[str]) -> Json:
    """A file changes only what it has columns for: a list of recalls blanks no address."""
    names = ["name", "name_keys", "reference", "reference_key", "ended"]
    names += ["text"] if "text" in given else []
    names += _PLACE if "street" in given else []
    kept = {name: text for name, text in old.particulars.items() if name not in given}
    return {name: getattr(new, name) for name in names} | {"particulars": kept | new.particulars}


def _doubts(
    row: ElementRow, old: Element | None, given: Collection[str], expired: bool
) -> Iterator[str]:
    new = row.element
    if new.ended:
        return
    if old and old.ended:
        yield "ended"
        return
    holds = {
        "nameless": not new.name,
        "expired": expired,
        "apartment": row.odd_apartment,
        "status": new.kind == "warrant" and "status" in given and not row.has_status,
    }
    yield from (doubt for doubt, held in holds.items() if held)


def _warn(job: Job[ElementRow], rows: list[ElementRow], doubts: dict[str, list[int]]) -> None:
    warnings, given = job.report.warnings, job.report.mapping.keys()
    for doubt, numbers in doubts.items():
        more = len(numbers) - MAX_NAMED_ROWS
        named = ", ".join(map(str, numbers[:MAX_NAMED_ROWS])) + f" and {more} more" * (more > 0)
        warnings.append(f"{_DOUBTS[doubt]}: row{'s' * (len(numbers) > 1)} {named}.")
    warrants = [r.element for r in rows if r.element.kind == "warrant" and not r.element.ended]
    if unlinked := sum(bool(e.address and not e.site) for e in warrants):
        warnings.append(
            "Warrants that do not flag, because their address does not verify or is in another "
            f"town: {unlinked}."
        )
    asked = {
        "status": ("is active", not given & {"status", "served", "recalled"}),
        "town": ("is in this town", "street" in given and "town" not in given),
    }
    warnings += [
        f"No column gives the {name}, so the import assumes that every warrant {assumed}. "
        f"If the file has one, name it with --map {name}=COLUMN."
        for name, (assumed, missing) in asked.items()
        if warrants and missing
    ]


def _dates(row: ElementRow, zone: Any) -> dict[str, Any]:
    """An element lasts through the day on which it expires."""
    end = row.expires and datetime.combine(row.expires, time(23, 59, 59), zone)
    return {
        name: value for name, value in (("review_on", row.review), ("expires_at", end)) if value
    }


register(Kind("lists", FIELDS, read, store, roles=(Role.RECORDS,)))
