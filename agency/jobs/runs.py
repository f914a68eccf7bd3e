"""A job as its own work sees it."""

from io import BytesIO
from typing import IO, Any

from agency.actors import Actor
from agency.errors import Denied
from agency.jobs import files
from agency.jobs.models import Job, JobState, StoredFile


class Stopped(BaseException):
    """Not an Exception, so that no handler in the work can swallow it."""


class Run:
    """What a kind's `work` is given."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.params: dict[str, Any] = job.params
        self.shown: tuple[str, float | None] = ("", None)
        #: The state and cause to end with, once the work has been told to stop.
        self.stop: tuple[JobState, str] | None = None

    @property
    def actor(self) -> Actor:
        """The owner, with the rights that they have now."""
        if self.job.owner is None:
            return Actor.system(self.job.kind)
        if not self.job.owner.is_active:
            raise Denied("The account that started this job is closed.")
        return Actor.of(self.job.owner)

    def progress(self, stage: str, fraction: float | None = None) -> None:
        """Cheap enough for an inner loop. A cancel or the time limit takes effect here."""
        self.shown = stage, fraction
        if self.stop:
            raise Stopped

    def attach(self, name: str, content_type: str, content: bytes | IO[bytes]) -> StoredFile:
        """Keep a file for download, as long as the job is kept."""
        source = BytesIO(content) if isinstance(content, bytes) else content
        return files.keep(self.job, name, content_type, source)
