"""What every import shares: all or nothing, bad and repeated rows, dry runs and the journal."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from hashlib import blake2b
from importlib import import_module
from pathlib import Path
from typing import Any, Generic, TypeVar

from django.db import transaction
from django.utils.module_loading import autodiscover_modules

from addressing.changes import enter, stage
from addressing.imports.opening import Opened, open_file
from addressing.lists import following
from addressing.lists.actions import tell_sweepers
from addressing.models import Street, Withdrawal
from agency.actors import Actor
from agency.database.claims import claim
from agency.errors import BadInput
from agency.journal import Outcome, journalled, note
from agency.journal.record import Json
from agency.models import Role
from agency.tables import BadRow, Field, Row, Suits

MAX_NAMED_ROWS = 20
_GEOFILE_KINDS = ("streets", "addresses", "zones", "places", "aliases")
_OWN_KINDS = ("areas", *_GEOFILE_KINDS, "lists")

T = TypeVar("T")


class PassedOver(Exception):
    """A row that is sound but not wanted. The argument is the heading it is counted under."""


@dataclass
class Report:
    kind: str
    mapping: dict[str, str]
    counts: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.kind}: " + ", ".join(f"{n} {what}" for what, n in self.counts.items() if n)


@dataclass(frozen=True)
class Job(Generic[T]):
    """`rows` yields each distinct row once, after a digest of it, and raises at a bad one.

    `store` does not take the write lock. It calls `claims.claim` before it reads the rows on
    file, and leaves in `changes` and `last` whatever needs the lock.
    """

    actor: Actor
    rows: Iterator[tuple[int, T]]
    replace: bool
    report: Report
    #: The translations of `--value`, by field.
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    #: What was written in bulk, for the journal.
    changes: list[Json] = field(default_factory=list)
    #: Brief writes to rows that commands write too. They run under the write lock.
    last: list[Callable[[], None]] = field(default_factory=list)
    skip_bad_rows: bool = False


@dataclass(frozen=True)
class Kind(Generic[T]):
    """`read` makes a row a value whose `repr` tells it from others; `store` writes them all."""

    name: str
    fields: tuple[Field, ...]
    read: Callable[[Row], T]
    store: Callable[[Job[T]], None]
    roles: tuple[str, ...] = (Role.ADMIN,)
    suits: Suits | None = None


_kinds: dict[str, Kind[Any]] = {}


def register(kind: Kind[Any]) -> None:
    _kinds[kind.name] = kind


def kinds() -> dict[str, Kind[Any]]:
    """Loaded on demand, because importers bring the GIS libraries with them."""
    for name in _OWN_KINDS:
        import_module(f"addressing.imports.{name}")
    autodiscover_modules("imports")
    return _kinds


def kind_named(name: str) -> Kind[Any]:
    if not (kind := kinds().get(name)):
        raise BadInput(f"There is no import of {name}. The kinds are {', '.join(kinds())}.")
    return kind


def import_file(
    kind: str,
    path: Path,
    *,
    actor: Actor,
    columns: Mapping[str, str] | None = None,
    values: Mapping[str, Mapping[str, str]] | None = None,
    fixed: Mapping[str, str] | None = None,
    encoding: str = "",
    date_order: str = "",
    layer: str = "",
    dry_run: bool = False,
    skip_bad_rows: bool = False,
    replace: bool = False,
    on_mapping: Callable[[dict[str, str]], None] | None = None,
    on_row: Callable[[int], None] | None = None,
) -> Report:
    """The journal's write lock is taken last, so dispatch goes on while the rows are written.

    `fixed` gives a field one value in every row, as `--set` does.
    """
    importer = kind_named(kind)
    actor.require(*importer.roles)
    table = open_file(
        path,
        importer.fields,
        columns=columns,
        values=values,
        fixed=fixed,
        encoding=encoding,
        date_order=date_order,
        layer=layer,
        subject=kind,
        suits=importer.suits,
    )
    report = Report(kind, table.mapping, warnings=list(table.warnings))
    if on_mapping:
        on_mapping(table.mapping)
    with transaction.atomic():
        # The lists too, so that no address leaves the geofile once their rows have verified.
        if kind in (*_GEOFILE_KINDS, "lists"):
            claim(Street)
        # Read now: the rows are drawn during a COPY, when the connection can run nothing else.
        withdrawn = set(Withdrawal.objects.filter(kind=kind).values_list("digest", flat=True))
        rows = _distinct_rows(importer, table, report, skip_bad_rows, withdrawn, on_row)
        job = Job(actor, rows, replace, report, values or {}, skip_bad_rows=skip_bad_rows)
        importer.store(job)
        if kind in _GEOFILE_KINDS:
            _follow_geofile(job)
        if replace and report.counts["bad"]:
            report.warnings.append(
                "--replace takes a skipped row for one that the file lacks, and removes any "
                "earlier version of it."
            )
        if dry_run:
            transaction.set_rollback(True)
            return report
        action = following.ACTION if kind in _GEOFILE_KINDS else f"import_{kind}"
        staged = stage(actor, action, job.changes)
        for write in job.last:
            write()
        enter(actor, action, staged)
        record_import(actor=actor, file=path.name, report=report)
    if staged:
        tell_sweepers()
    return report


def _follow_geofile(job: Job[Any]) -> None:
    effects = following.follow_geofile()
    job.changes.extend(effects.changes)
    if stranded := effects.stranded:
        job.report.counts["list entries left with no address"] = len(stranded)
        job.report.warnings.append(
            f"This file stops the flags of {following.counted(len(stranded))}, because the address "
            "no longer verifies. Each goes on the records clerk's worklist: "
            f"{'; '.join(following.named(stranded, job.actor))}."
        )


@journalled
def record_import(*, actor: Actor, file: str, report: Report) -> Outcome:
    note("import", report.kind, file=file, mapping=report.mapping, counts=dict(+report.counts))
    return Outcome(f"IMPORTED {report}".upper())


def _distinct_rows(
    kind: Kind[T],
    table: Opened,
    report: Report,
    skip_bad_rows: bool,
    withdrawn: set[int],
    on_row: Callable[[int], None] | None,
) -> Iterator[tuple[int, T]]:
    seen: set[int] = set()
    counts = report.counts
    faults: list[str] = []
    for row in table:
        counts["rows read"] += 1
        if on_row:
            on_row(counts["rows read"])
        try:
            if isinstance(row, BadRow):
                raise row
            value = kind.read(row)
        except PassedOver as reason:
            counts[str(reason)] += 1
            continue
        except BadRow as fault:
            counts["bad"] += 1
            if len(faults) < MAX_NAMED_ROWS:
                faults.append(str(fault))
            elif not skip_bad_rows:
                break
            continue
        digest = int.from_bytes(blake2b(repr(value).encode(), digest_size=8).digest(), signed=True)
        if digest in seen:
            counts["repeated"] += 1
        elif digest in withdrawn:
            counts["removed by hand"] += 1
        elif skip_bad_rows or not faults:
            seen.add(digest)
            yield digest, value
    counts["empty"] = table.source.empty_rows
    if counts["bad"] > len(faults):
        faults.append("There are more bad rows.")
    if faults and not skip_bad_rows:
        advice = "Nothing was changed. Fix the file, or use --skip-bad-rows."
        raise BadInput("\n".join([*faults, advice]))
    if not seen:
        seen_instead = f" ({report})" if +counts else ""
        problem = f"The file has no {kind.name} to import{seen_instead}."
        raise BadInput("\n".join([*faults, problem]))
    report.warnings += faults
