"""Slow work and its files. They are kept here so that any web or worker host can serve them."""

from uuid import uuid4

from django.db import models

from agency.people.models import User


class JobState(models.TextChoices):
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNFINISHED = (JobState.WAITING, JobState.RUNNING)


class Job(models.Model):
    """`owner` is empty for a schedule's or the system's own work."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    kind = models.TextField()
    title = models.TextField()
    owner = models.ForeignKey(User, models.CASCADE, null=True, related_name="jobs")
    #: Asking twice with one key makes one job.
    key = models.TextField(null=True, unique=True)
    params = models.JSONField(default=dict)
    state = models.CharField(max_length=9, choices=JobState, default=JobState.WAITING)
    stage = models.TextField(blank=True)
    fraction = models.FloatField(null=True)
    result = models.JSONField(default=dict)
    error = models.TextField(blank=True)
    cancel_asked = models.BooleanField(default=False)
    attempts = models.PositiveSmallIntegerField(default=0)
    most_attempts = models.PositiveSmallIntegerField()
    created_at = models.DateTimeField()
    #: When it last began to wait, or its worker last gave a sign of life.
    heard_at = models.DateTimeField()
    sent_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)
    expires_at = models.DateTimeField()

    class Meta:
        indexes = (
            models.Index(fields=["kind", "created_at"], name="jobs_by_kind"),
            models.Index(
                fields=["state"], condition=models.Q(state__in=UNFINISHED), name="unfinished_jobs"
            ),
        )

    def __str__(self) -> str:
        return self.title

    @property
    def finished(self) -> bool:
        return self.state not in UNFINISHED


class StoredFile(models.Model):
    """An upload, which has an owner and expires, or a job's result, which goes with the job."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    name = models.TextField()
    content_type = models.TextField(default="application/octet-stream")
    size = models.BigIntegerField()
    received = models.BigIntegerField(default=0)
    owner = models.ForeignKey(User, models.CASCADE, null=True, related_name="uploads")
    job = models.ForeignKey(Job, models.CASCADE, null=True, related_name="files")
    expires_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    @property
    def complete(self) -> bool:
        return self.received == self.size


class FileChunk(models.Model):
    file = models.ForeignKey(StoredFile, models.CASCADE, related_name="chunks", db_index=False)
    start = models.BigIntegerField()
    data = models.BinaryField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=["file", "start"], name="one_chunk_a_place"),)

    def __str__(self) -> str:
        return f"{self.file} from {self.start}"
