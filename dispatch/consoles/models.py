"""What the command line remembers between commands. None of it is journalled."""

from django.db import models

from agency.models import User


class Receipt(models.Model):
    """The first answer to a command's id, written in the command's own transaction."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=100)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField()
    answer = models.TextField()
    at = models.DateTimeField(db_index=True)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["user", "key"], name="one_receipt_an_id"),)

    def __str__(self) -> str:
        return self.key


class SummaryPage(models.Model):
    """Where a user's last summary stopped, so that P can go on from there."""

    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="+")
    subject = models.CharField(max_length=6)
    area = models.CharField(max_length=10, blank=True)
    page = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"{self.subject} {self.area} {self.page}"
