import hashlib
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.validators import RegexValidator
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone

from agency.journal.tracked import Tracked

SERIAL = r"[0-9A-Z]{1,10}"


class Role(models.TextChoices):
    COMPLAINT = "complaint", "Complaint writer"
    DISPATCHER = "dispatcher"
    SUPERVISOR = "supervisor"
    OFFICER = "officer"
    RECORDS = "records", "Records clerk"
    MANAGER = "manager"
    ADMIN = "admin", "Administrator"


class Dept(models.TextChoices):
    POLICE = "P"
    FIRE = "F"
    COMBINED = "C"


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        # Operators type with caps lock on.
        return self.get(username__iexact=username)

    def named(self, username: str) -> "User | None":
        return self.filter(username__iexact=username).first()


class User(Tracked, AbstractBaseUser):
    username = models.CharField(
        max_length=60,
        unique=True,
        validators=[RegexValidator(r"\A[\w.@+-]+\Z", "Use letters, digits and . @ + - _ only.")],
    )
    serial = models.CharField(
        max_length=10,
        unique=True,
        validators=[RegexValidator(rf"\A{SERIAL}\Z", "Use up to ten digits or capital letters.")],
        help_text="The badge or employee number that signs this person's work.",
    )
    role = models.CharField(max_length=12, choices=Role)
    dept = models.CharField("department", max_length=1, choices=Dept, default=Dept.POLICE)
    is_active = models.BooleanField(
        "active", default=True, help_text="Clear this to end the person's access at once."
    )
    wall = models.BooleanField(
        "wall display",
        default=False,
        db_default=False,
        help_text="Opens only Monitor and Map, can change nothing, and never locks for idleness.",
    )
    demo = models.BooleanField(default=False, editable=False)
    #: Played by the demo's traffic. Any person may take its area.
    automated = models.BooleanField(default=False, editable=False)

    objects: ClassVar[UserManager] = UserManager()
    secret_fields = ("password",)
    USERNAME_FIELD = "username"
    REQUIRED_FIELDS: ClassVar[list[str]] = ["serial", "role"]

    class Meta:
        constraints = (
            models.UniqueConstraint(
                Lower("username"),
                name="one_user_a_name",
                violation_error_message="A user with that name already exists.",
            ),
        )

    @property
    def journal_key(self) -> str:
        return self.username

    @property
    def is_staff(self) -> bool:
        return self.is_active and self.role == Role.ADMIN

    def has_perm(self, perm: str, obj: object = None) -> bool:
        return self.is_staff

    def has_module_perms(self, app_label: str) -> bool:
        return self.is_staff


class ApiToken(Tracked):
    """Only the digest is stored, so a copy of the database gives nobody a way in."""

    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    label = models.CharField(max_length=100, blank=True, help_text="What the token is for.")
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    revoked_at = models.DateTimeField(null=True, editable=False)

    journal_kind = "token"
    secret_fields = ("digest",)

    class Meta:
        verbose_name = "API token"

    def __str__(self) -> str:
        return f"{self.user} {self.label}".strip()

    @staticmethod
    def digest_of(secret: str) -> str:
        return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class Device(Tracked):
    """A machine whose token opens one route. It is no user, so nothing else accepts the token."""

    name = models.CharField(max_length=40)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    revoked_at = models.DateTimeField(null=True, editable=False)

    token_prefix: ClassVar[str]
    secret_fields = ("digest",)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name


class Tracker(Device):
    """Posts the positions of vehicles."""

    token_prefix = "tracker_"
