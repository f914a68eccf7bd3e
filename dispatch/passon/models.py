from django.db import models

from agency.models import Tracked


class PassOnLine(Tracked):
    """The note is kept as signed lines, so that one operator's change never undoes another's."""

    text = models.TextField()
    at = models.DateTimeField()
    author = models.CharField(max_length=10, blank=True)

    class Meta:
        ordering = ("-id",)

    def __str__(self) -> str:
        return f"PASS-ON {self.pk}"
