"""What lets a person in, and each browser that has been let in."""

from django.contrib.postgres.fields import ArrayField
from django.contrib.sessions.base_session import AbstractBaseSession
from django.core.validators import MinLengthValidator
from django.db import models
from django.utils import timezone

from agency.journal.tracked import Tracked
from agency.people.models import User


class Guard(Tracked):
    """A user's second factor and failed sign-ins. Apart from User, which every command loads."""

    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="guard")
    #: The authenticator's key in base 32. Empty until the user has enrolled.
    key = models.CharField(max_length=32, blank=True)
    #: The time step of the last code accepted. It and all before it are spent.
    last_step = models.BigIntegerField(default=0)
    #: Digests of the recovery codes that are left.
    recovery = ArrayField(models.CharField(max_length=64), default=list)
    failures = ArrayField(models.DateTimeField(), default=list)
    locked_at = models.DateTimeField(null=True)

    secret_fields = ("key", "recovery")

    @classmethod
    def of(cls, user: User) -> "Guard":
        return cls.objects.filter(user=user).first() or cls(user=user)

    @property
    def journal_key(self) -> str:
        return self.user.username

    def journal_subjects(self) -> list[str]:
        return self.user.journal_subjects()


class BrowserSession(AbstractBaseSession):
    """Django's session, with what must be known of it without decoding it."""

    #: Null until every factor has been given.
    user = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    proved_at = models.DateTimeField(default=timezone.now)
    active_at = models.DateTimeField(default=timezone.now)
    #: Failures made in this browser. Only these can stop it from being renewed.
    failures = ArrayField(models.DateTimeField(), default=list)
    barred = models.BooleanField(default=False)


class BannedWord(Tracked):
    word = models.CharField(
        max_length=60,
        unique=True,
        validators=[MinLengthValidator(4)],
        help_text="No new password may contain this, in capitals or not: the city, the mascot.",
    )

    class Meta:
        ordering = ("word",)
        verbose_name = "word banned in passwords"
        verbose_name_plural = "words banned in passwords"

    def __str__(self) -> str:
        return self.word
