"""Builds a report from one moment of the database."""

import pickle
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from itertools import islice
from typing import IO

from django.db import connection

from agency.database.snapshots import one_instant
from agency.models import Settings
from reports.building.request import Ask
from reports.building.scope import Scope
from reports.building.wording import prepared
from reports.calls import mirror
from reports.documents.parts import Document, Row

WORK_MEM = "96MB"
BATCH = 1000
#: Told what is being done. A job's cancel takes effect in it.
Progress = Callable[[str], None]


@contextmanager
def snapshot() -> Iterator[None]:
    """Every query inside sees the same calls, however dispatch goes on, and none can write."""
    mirror.refresh()
    with one_instant(), connection.cursor() as cursor:
        # Compiling a query takes longer than it saves, and a listing's cursor is read to its end.
        cursor.execute(
            f"SET LOCAL work_mem = '{WORK_MEM}'; SET LOCAL jit = off;"
            " SET LOCAL cursor_tuple_fraction = 1"
        )
        yield


@contextmanager
def build(ask: Ask, progress: Progress = lambda stage: None) -> Iterator[Document]:
    """Listings are read once into temporary files, which last as long as the block.

    So every format has the same rows, and the snapshot ends before the slow rendering starts.
    """
    with ExitStack() as stack:
        progress("Reading the latest events")
        with snapshot():
            zone = Settings.current().zone
            progress("Counting")
            scope = Scope(ask.first, ask.last, zone, ask.filters, ask.options, progress)
            document = ask.report.build(scope)
            tables = []
            for table in document.tables:
                if not isinstance(table.rows, Sequence):
                    file = stack.enter_context(tempfile.TemporaryFile())
                    table = replace(table, rows=Spool(table.rows, file, progress))
                tables.append(table)
        facts = {"Period": ask.period, "Filters": ask.narrowed or "None", **ask.chosen}
        facts |= {**document.facts, **prepared(zone)}
        yield replace(document, tables=tables, facts=facts)


class Spool:
    """Rows on disk, to be counted and read any number of times."""

    def __init__(self, rows: Iterable[Row], file: IO[bytes], progress: Progress) -> None:
        self.file, self.count = file, 0
        self.starts: list[int] = []
        reading = iter(rows)
        while batch := list(islice(reading, BATCH)):
            self.starts.append(file.tell())
            pickle.dump(batch, file, pickle.HIGHEST_PROTOCOL)
            self.count += len(batch)
            progress(f"Reading row {self.count:,}")

    def __len__(self) -> int:
        return self.count

    def __iter__(self) -> Iterator[Row]:
        for start in self.starts:
            self.file.seek(start)
            yield from pickle.load(self.file)
