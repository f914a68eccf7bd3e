import hashlib
from functools import cached_property

import orjson
from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import models

from agency.journal.record import Json


class JournalEntry(models.Model):
    """One action. A database trigger forbids changing or deleting it."""

    seq = models.BigIntegerField("number", primary_key=True)
    at = models.DateTimeField(db_index=True)
    actor = models.TextField()
    position = models.TextField(blank=True)
    action = models.TextField()
    message = models.TextField(blank=True)
    subjects = ArrayField(models.TextField(), default=list)
    # JSON kept as text: jsonb respells numbers and reorders keys, which would change the hash.
    body = models.TextField()
    previous_hash = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    class Meta:
        verbose_name_plural = "journal"
        indexes = (GinIndex(fields=["subjects"], name="journal_subjects", fastupdate=False),)

    def __str__(self) -> str:
        return f"{self.seq} {self.action}"

    @cached_property
    def content(self) -> Json:
        """`changes` for the audit trail; `rows` and `notices` for the consoles."""
        content: Json = orjson.loads(self.body)
        return content

    def digest(self) -> str:
        said = (self.actor, self.position, self.action, self.message, self.subjects, self.body)
        whole = [self.seq, self.at.isoformat(timespec="microseconds"), *said, self.previous_hash]
        return hashlib.sha256(orjson.dumps(whole)).hexdigest()
