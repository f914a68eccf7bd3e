"""The end of any job that yields a document: its page, and a file in each format."""

import tempfile
from collections.abc import Callable, Iterator, Sized
from dataclasses import replace
from typing import Any

from django.http import Http404, HttpResponseBase

from agency import journal
from agency.actors import Actor
from agency.jobs import files
from agency.jobs.runs import Run
from agency.models import Job, JobState
from reports.documents.parts import Document, Row, Table
from reports.rendering import FORMATS, TooLong, page, render


def publish(run: Run, document: Document, stem: str) -> dict[str, Any]:
    """Returns the job's result. `stem` names the files."""
    tables = [page.table_of(table) | {"charts": []} for table in document.tables]
    charts = [
        (shown, chart)
        for shown, table in zip(tables, document.tables, strict=True)
        for chart in table.charts
        if shown["rows"] or table.charts_only
    ]
    for number, (shown, chart) in enumerate(charts):
        from reports.rendering.charts import picture

        run.progress(f"Drawing chart {number + 1} of {len(charts)}", 0.3 * number / len(charts))
        run.attach(f"{number}.png", "image/png", picture(chart))
        shown["charts"].append({"number": number, "alt": page.described(chart)})
    made, refused = [], []
    for step, (format, media_type) in enumerate(FORMATS.items()):
        with tempfile.TemporaryFile() as out:
            try:
                render(_followed(document, run, format, step), format, out)
            except TooLong as error:
                refused.append(f"There is no {format.upper()}. {error}")
                continue
            out.seek(0)
            run.attach(f"{stem}.{format}", media_type, out)
            made.append(format)
    return {
        "title": document.title,
        "facts": list(document.facts.items()),
        "summary": list(document.summary),
        "tables": tables,
        "formats": made,
        "refused": refused,
    }


def download(actor: Actor, job: Job, format: str) -> HttpResponseBase:
    """The caller decides who may have it. It is journalled before a byte is sent."""
    ready = job.state == JobState.DONE and format in FORMATS
    if not (ready and (file := job.files.filter(content_type=FORMATS[format]).first())):
        raise Http404("This run has no such file.")
    with journal.writing(actor, "download_report") as record:
        journal.note("report", str(job.pk), file=file.name)
        record.message = f"DOWNLOADED: {file.name}"
    response = files.download(file)
    response["Cache-Control"] = "no-store"
    return response


def _followed(document: Document, run: Run, format: str, step: int) -> Document:
    """The same, with rows that report their progress, so that a cancel takes effect among them."""
    total = sum(len(table.rows) for table in document.tables if isinstance(table.rows, Sized))
    read = 0

    def tell(rows: int) -> None:
        nonlocal read
        read += rows
        done = (step + min(1, read / (total or 1))) / len(FORMATS)
        run.progress(f"Writing the {format.upper()}", 0.3 + 0.7 * done)

    tell(0)
    tables = [replace(table, rows=_Followed(table, tell)) for table in document.tables]
    return replace(document, tables=tables)


class _Followed:
    def __init__(self, table: Table, tell: Callable[[int], None]) -> None:
        self.rows, self.tell = table.rows, tell

    def __len__(self) -> int:
        return len(self.rows) if isinstance(self.rows, Sized) else sum(1 for _ in self)

    def __iter__(self) -> Iterator[Row]:
        for number, row in enumerate(self.rows, 1):
            if number % 200 == 0:
                self.tell(200)
            yield row
