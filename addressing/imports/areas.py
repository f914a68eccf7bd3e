"""Radio areas, chiefs and telephone positions."""

import re
from dataclasses import dataclass, field
from functools import partial

from addressing.imports.run import Job, Kind, register
from agency.actors import Actor
from agency.areas.queries import cover_for
from agency.database.claims import claim
from agency.errors import BadInput, CadError
from agency.journal import writing
from agency.journal.record import Json
from agency.models import Area, AreaKind, Dept
from agency.tables import BadRow, Field, Row
from agency.web.validation import validate

#: Dispatch waits while areas are saved.
MOST_CHANGED = 200


@dataclass(frozen=True)
class AreaRow:
    name: str
    kind: str
    dept: str
    beats: tuple[str, ...]
    number: int = field(repr=False)


def read(row: Row) -> AreaRow:
    name, kind, dept = row.code("area"), row.text("kind").lower(), row.code("dept")
    if not name:
        raise row.bad("area", "is empty")
    if kind not in AreaKind.values:
        raise row.bad("kind", f"{kind!r} is not one of {', '.join(AreaKind.values)}")
    if dept and dept not in Dept.values:
        raise row.bad("dept", f"{dept!r} is not one of {', '.join(Dept.values)}")
    beats = tuple(re.findall(r"[^\s,;]+", row.code("beats", limit=2000)))
    return AreaRow(name, kind, dept, beats, row.number)


def store(job: Job[AreaRow]) -> None:
    if job.replace:
        raise BadInput("--replace does not apply to areas, which events refer to.")
    areas: dict[str, AreaRow] = {}
    for _, row in job.rows:
        if (first := areas.setdefault(row.name, row)) is not row:
            raise BadRow(row.number, "area", f"{row.name} differs in row {first.number}")
    claim(Area)
    on_file = Area.objects.in_bulk()
    changed = {}
    for row in areas.values():
        area = on_file.get(row.name) or Area(name=row.name)
        values = {"kind": row.kind, "dept": row.dept, "beats": list(dict.fromkeys(row.beats))}
        vars(area).update(values)
        try:
            validate(area)
        except CadError as error:
            raise BadRow(row.number, "", str(error).rstrip(".")) from None
        if area.unsaved():
            changed[row.name] = values
    if len(changed) > MOST_CHANGED:
        raise BadInput(
            f"The file adds or changes {len(changed)} areas, and one import takes {MOST_CHANGED}. "
            "Split the file."
        )
    if changed:
        job.last.append(partial(_save, job.actor, changed))
    job.report.counts["saved"] = len(areas)


def _save(actor: Actor, changed: dict[str, Json]) -> None:
    """Commands write these rows too, so they are read again and saved under the write lock."""
    with writing(actor, "import_areas") as record:
        areas = Area.objects.select_related("operator").in_bulk()
        for name, values in changed.items():
            vars(areas.setdefault(name, Area(name=name))).update(values)
        for area in areas.values():
            area.covered_by = cover_for(area, areas)
        dirty = [area for area in areas.values() if area.unsaved()]
        for area in dirty:
            if area._state.adding:
                area._note(record, "added", {k: v for k, v in area.unsaved().items() if v})
            else:
                edit = {k: [area._loaded[k], v] for k, v in area.unsaved().items()}
                area._note(record, "changed", edit)
            area.publish()
        # One statement, where a save of each would keep dispatch waiting for them all.
        written = ["kind", "dept", "beats", "covered_by"]
        Area.objects.bulk_create(
            dirty, update_conflicts=True, update_fields=written, unique_fields=["name"]
        )
        record.message = f"SAVED AREAS {' '.join(changed)}"


FIELDS = (Field("area", True), Field("kind", True), Field("dept"), Field("beats"))
register(Kind("areas", FIELDS, read, store))
