"""Journals what was written in bulk, in a time that does not grow with the file."""

import hashlib
from uuid import uuid4

import orjson
from django.db import models
from django.utils import timezone

from agency.actors import Actor
from agency.django_private import check_deferred_constraints
from agency.journal import writing
from agency.journal.record import Json

#: What one journal entry takes. Each subject costs an index insertion under the write lock.
MOST_CHANGES = 200
MOST_BYTES = 100_000


class BulkChange(models.Model):
    """A change too many for its journal entry, which holds the batch's name and its SHA-256."""

    id = models.BigAutoField(primary_key=True)
    batch = models.UUIDField()
    at = models.DateTimeField()
    actor = models.TextField()
    action = models.TextField()
    subject = models.TextField()
    body = models.TextField()

    class Meta:
        indexes = (models.Index(fields=["subject"], name="bulk_changes_by_subject"),)

    def __str__(self) -> str:
        return f"{self.action} {self.subject}"


def stage(actor: Actor, action: str, changes: list[Json]) -> list[Json]:
    """Do the slow part of journalling and committing. Returns what to `enter` under the lock."""
    # Left to the commit, each new row's foreign keys would be checked while dispatch waits.
    check_deferred_constraints()
    bodies = [orjson.dumps(change, default=str) for change in changes]
    if len(bodies) <= MOST_CHANGES and sum(map(len, bodies)) <= MOST_BYTES:
        return changes
    batch = uuid4()
    shared = {"batch": batch, "at": timezone.now(), "actor": actor.name, "action": action}
    rows = (
        BulkChange(subject=_subject(change), body=body.decode(), **shared)
        for change, body in zip(changes, bodies, strict=True)
    )
    BulkChange.objects.bulk_create(rows, batch_size=1000)
    facts = {"changes": len(bodies), "sha256": hashlib.sha256(b"\n".join(bodies)).hexdigest()}
    return [{"kind": "batch", "key": str(batch), "noted": facts}]


def enter(actor: Actor, action: str, staged: list[Json]) -> None:
    if staged:
        with writing(actor, action) as record:
            record.changes += staged
            record.subjects.update(map(_subject, staged))


def _subject(change: Json) -> str:
    return f"{change['kind']}:{change['key']}"
