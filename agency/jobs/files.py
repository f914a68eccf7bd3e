"""Files in PostgreSQL, written and read a chunk at a time."""

import re
import tempfile
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import IO

from asgiref.sync import sync_to_async
from django.db import connection, transaction
from django.db.models import Sum
from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header

from agency.errors import BadInput
from agency.jobs.models import FileChunk, Job, StoredFile
from agency.people.models import User

CHUNK = 2 << 20
LARGEST_UPLOAD = 1 << 30
#: For all of one user's uploads that are still kept.
UPLOAD_ALLOWANCE = 4 << 30
UPLOADS_KEPT = timedelta(days=1)


def begin_upload(owner: User, name: str, size: int) -> StoredFile:
    """The size is judged before any of the file is sent."""
    if size <= 0:
        raise BadInput("The file is empty.")
    if size > LARGEST_UPLOAD:
        raise BadInput(f"The file is larger than {LARGEST_UPLOAD >> 30} GB.")
    if size + (owner.uploads.aggregate(all=Sum("size"))["all"] or 0) > UPLOAD_ALLOWANCE:
        raise BadInput(f"Your uploads would pass {UPLOAD_ALLOWANCE >> 30} GB. Discard one first.")
    plain = re.sub(r"[^\w .()+-]", "_", name)[-60:].strip(" .") or "upload"
    return owner.uploads.create(name=plain, size=size, expires_at=timezone.now() + UPLOADS_KEPT)


@transaction.atomic
def receive(file: StoredFile, start: int, data: bytes) -> None:
    """Parts come in order. One that is sent again, because its answer was lost, is passed over."""
    file.refresh_from_db(from_queryset=StoredFile.objects.select_for_update())
    if not 0 < len(data) <= CHUNK or start + len(data) > file.size:
        raise BadInput("The part is empty, too large, or past the end of the file.")
    if start == file.received:
        file.chunks.create(start=start, data=data)
        file.received += len(data)
        file.save(update_fields=["received"])
    elif not file.chunks.filter(start=start, data=data).exists():
        raise BadInput(f"The next part starts at byte {file.received}.")


@transaction.atomic
def keep(job: Job, name: str, content_type: str, source: IO[bytes]) -> StoredFile:
    file = job.files.create(name=name, content_type=content_type, size=0)
    while data := source.read(CHUNK):
        file.chunks.create(start=file.size, data=data)
        file.size = file.received = file.size + len(data)
    file.save()
    return file


def chunks(file: StoredFile) -> Iterator[bytes]:
    start = 0
    while start < file.size:
        data = FileChunk.objects.filter(file=file, start=start).values_list("data", flat=True)
        if not data:
            raise BadInput(f"{file.name} did not arrive whole, or is no longer kept.")
        yield bytes(data[0])
        start += len(data[0])


@contextmanager
def on_disk(file: StoredFile) -> Iterator[Path]:
    """A private copy under the file's own name, for libraries that need a path."""
    with tempfile.TemporaryDirectory(prefix="cadweb-job-") as folder:
        path = Path(folder, file.name)
        with path.open("wb") as copy:
            copy.writelines(chunks(file))
        yield path


def download(file: StoredFile) -> HttpResponseBase:
    """The caller decides who may have it."""
    headers = {
        "Content-Type": file.content_type,
        "Content-Length": str(file.size),
        "Content-Disposition": content_disposition_header(True, file.name) or "",
    }
    if file.size <= CHUNK:
        return HttpResponse(b"".join(chunks(file)), headers=headers)
    return StreamingHttpResponse(_stream(chunks(file)), headers=headers)


async def _stream(parts: Iterator[bytes]) -> AsyncIterator[bytes]:
    def following() -> bytes:
        try:
            return next(parts, b"")
        finally:
            connection.close()  # a slow reader must not hold one of the pool's connections

    while data := await sync_to_async(following, thread_sensitive=False)():
        yield data
