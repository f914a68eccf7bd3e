"""Brings the geofile's tables into line with a file."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeVar

import orjson
from django.db import connection
from django.db.models import Model, Q, QuerySet
from django.db.models.expressions import RawSQL

from addressing.imports.run import Job
from addressing.models import BY_HAND, Address, Imported, Numbered, Segment, Street
from addressing.rules.names import StreetName
from agency.database.statistics import analyze_tables
from agency.django_private import quoted

BATCH = 2000
# Padding fills every number out to one width. A street has two kinds of number where some have
# one zero, none has more, and another with no zero is shorter than those.
_ZERO_LINES = f"""
    WITH led AS (
        SELECT street_id FROM addressing_address WHERE zeros > 0
        UNION SELECT street_id FROM addressing_segment WHERE zeros > 0
    ), numbers AS (
        SELECT street_id, 'point' AS kind, zeros, number FROM addressing_address
        WHERE digest <> {BY_HAND} AND street_id IN (SELECT * FROM led)
        UNION ALL
        SELECT street_id, 'range', zeros, high FROM addressing_segment
        WHERE digest <> {BY_HAND} AND street_id IN (SELECT * FROM led)
    )
    SELECT street_id FROM numbers WHERE number > 0 GROUP BY street_id, kind
    HAVING max(zeros) = 1
       AND min(length(number::text)) FILTER (WHERE zeros = 0)
        <= max(length(number::text)) FILTER (WHERE zeros = 1)
"""

M = TypeVar("M", bound=Imported)


def merge(
    job: Job[Any], on_file: QuerySet[M], new: list[M], superseded: Callable[[M], bool]
) -> None:
    """Add the rows that are new, and drop the old ones that the file has another version of."""
    digests = {row.digest for row in new}
    known = dict(on_file.exclude(digest=BY_HAND).values_list("digest", "pk"))
    lacking = on_file.filter(pk__in=[pk for digest, pk in known.items() if digest not in digests])
    gone = [row.pk for row in lacking.iterator() if job.replace or superseded(row)]
    added = [row for row in new if row.digest not in known]
    on_file.filter(pk__in=gone).delete()
    meta = on_file.model._meta
    fields = [field for field in meta.concrete_fields if not field.primary_key]
    copy_into(
        meta.db_table,
        [field.attname for field in fields],
        ([_stored(getattr(row, field.attname)) for field in fields] for row in added),
    )
    unchanged = len(new) - len(added)
    count(job, len(added), unchanged, len(gone), kept=len(known) - unchanged - len(gone))


def facts_of(row: NamedTuple, *, zeros: bool) -> str:
    """What a row's digest is made from. A digest must outlast an upgrade, or the next import would
    undo every correction by hand, so leading zeros join it only where nothing else would tell
    0140 from 140.
    """
    return _facts_template(type(row).__name__, row._fields, zeros).format(*row)


@cache
def _facts_template(kind: str, names: tuple[str, ...], zeros: bool) -> str:
    left_out = ("row_number",) if zeros else ("row_number", "zeros")
    facts = (f"{name}={{{at}!r}}" for at, name in enumerate(names) if name not in left_out)
    return f"{kind}({', '.join(facts)})"


def note_zeros(model: type[Numbered], new: Sequence[Numbered]) -> None:
    """Brings up to date the zeros of rows that are otherwise unchanged."""
    table = model._meta.db_table
    with connection.cursor() as cursor:
        cursor.execute(
            f"""
            UPDATE {table} old SET zeros = new.zeros
            FROM unnest(%s::bigint[], %s::int[]) AS new (digest, zeros)
            WHERE old.digest = new.digest AND old.zeros <> new.zeros
            """,
            [[row.digest for row in new], [row.zeros for row in new]],
        )


def _stored(value: Any) -> Any:
    return orjson.dumps(value).decode() if isinstance(value, dict | list) else value


def count(job: Job[Any], added: int, unchanged: int, gone: int, *, kept: int) -> None:
    job.report.counts.update({"new or changed": added, "unchanged": unchanged, "retired": gone})
    if kept:
        job.report.warnings.append(
            f"Kept {kept} {job.report.kind} rows that this file lacks. --replace removes them."
        )


def copy_into(table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    names = ", ".join(map(quoted, columns))
    with connection.cursor() as cursor, cursor.copy(f"COPY {table} ({names}) FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)


def analyze(*models: type[Model]) -> None:
    """Until autovacuum comes round, the planner would take a fresh table for an empty one."""
    for model in models:
        analyze_tables(model._meta.db_table)


class StreetNames:
    """The streets that one file names. The centerlines' spelling wins over the addresses'."""

    def __init__(self, *, centerlines: bool) -> None:
        self._centerlines = centerlines
        self._labels: dict[tuple[str, str], set[str]] = {}

    def add(self, city: str, name: StreetName) -> None:
        self._labels.setdefault((city, name.key), set()).add(name.label)

    @property
    def cities(self) -> list[str]:
        return sorted({city for city, _ in self._labels})

    def save(self) -> dict[tuple[str, str], int]:
        """Save the streets, and return the id of each by its city and key."""
        streets = {(s.city, s.key): s for s in Street.objects.filter(city__in=self.cities)}
        streets |= {(s.city, key): s for s in streets.values() for key in s.renamed_keys}
        added, respelled = [], []
        for (city, key), labels in self._labels.items():
            label, street = min(labels), streets.get((city, key))
            if street is None:
                streets[city, key] = Street(city=city, key=key, label=label)
                added.append(streets[city, key])
            elif street.renamed_keys:
                continue
            elif street.label != label and (self._centerlines or not street.has_segments):
                street.label = label
                respelled.append(street)
        Street.objects.bulk_create(added, BATCH)
        Street.objects.bulk_update(respelled, ["label"], BATCH)
        return {name: street.pk for name, street in streets.items()}


def settle_streets(job: Job[Any]) -> None:
    # Not EXISTS, for which the planner reads the whole table again for each street.
    Street.objects.update(
        has_addresses=Q(pk__in=Address.objects.values("street").distinct()),
        has_segments=Q(pk__in=Segment.objects.values("street").distinct()),
        zero_line=Q(pk__in=RawSQL(_ZERO_LINES, ())),
    )
    Street.objects.filter(has_addresses=False, has_segments=False, renamed_keys=[]).delete()
    if not Street.objects.filter(city="").exists():
        job.report.warnings.append(
            "Every street has a city code, so the home city has none. "
            "If XX is home, import with --value city_code:XX= to blank it."
        )
