from collections.abc import Iterable
from typing import Self

from django.core.validators import RegexValidator
from django.db import models

from addressing.lists.kinds import KINDS, ListKind
from addressing.rules.words import clean
from agency.journal.record import Json
from agency.models import Dept, Tracked

KIND_CHOICES = [(kind.name, kind.title) for kind in KINDS.values()]
KEEPERS = [(dept.value, dept.label) for dept in (Dept.POLICE, Dept.FIRE)]


def search_key(text: str) -> str:
    """Letters and digits only, so that O'BRIEN finds OBRIEN and W-1001 finds W1001."""
    return "".join(filter(str.isalnum, clean(text)))


def name_key(text: str) -> str:
    return " ".join(filter(None, map(search_key, text.replace(",", " ").replace("-", " ").split())))


class ListRule(Tracked):
    """An agency's own choice of who keeps a list, and for which calls it is searched."""

    kind = models.CharField("list", primary_key=True, max_length=10, choices=KIND_CHOICES)
    kept_by = models.CharField(max_length=1, choices=KEEPERS)
    searched_for = models.CharField(
        max_length=3,
        blank=True,
        validators=[RegexValidator(r"\A[PFC]*\Z", "Use the letters P, F and C.")],
        help_text="The DPT letters of the calls that it flags: P police, F fire, C combined.",
    )

    def __str__(self) -> str:
        return self.get_kind_display()


class Ended(models.TextChoices):
    REMOVED = "removed"
    SERVED = "served"
    RECALLED = "recalled"


class Element(Tracked):
    """It hangs on a site key and not on a geofile row, so no import can detach it."""

    kind = models.CharField(max_length=10, choices=KIND_CHOICES)
    #: The department of a situation or a plan. A list's is in its rule.
    dept = models.CharField(max_length=1, blank=True)
    name = models.TextField(blank=True)
    reference = models.TextField(blank=True)
    particulars = models.JSONField(default=dict)
    text = models.TextField(blank=True)

    #: The verified label; for a warrant that has not linked up, what was typed.
    address = models.TextField(blank=True)
    apt = models.TextField(blank=True)
    #: The site key, up to any `@`. Empty for a warrant that has not linked up.
    building = models.TextField(blank=True)
    site = models.TextField(blank=True)
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)
    #: Its address has left the geofile, so no new call can raise its flag.
    stranded = models.BooleanField(default=False, db_default=False)
    #: A warrant in another town, which a like address here must not link up.
    elsewhere = models.BooleanField(default=False, db_default=False)

    source = models.TextField()
    imported = models.BooleanField(default=False)
    review_on = models.DateField()
    expires_at = models.DateTimeField(null=True)
    ended = models.CharField(max_length=8, choices=Ended, blank=True)
    changed_at = models.DateTimeField()

    reference_key = models.TextField(blank=True)
    #: `|LAST FIRST|`, and both ways round where the name has no comma to say which is which.
    name_keys = models.TextField(blank=True)

    restricted_fields = (
        *("name", "reference", "particulars", "text", "source", "reference_key", "name_keys"),
        *("address", "apt", "building", "site", "lat", "lon"),
    )

    class Meta:
        indexes = (
            models.Index(fields=["building"], name="elements_by_building"),
            models.Index(fields=["reference_key"], name="elements_by_reference"),
            models.Index(fields=["review_on"], condition=models.Q(ended=""), name="elements_due"),
        )
        constraints = (
            models.UniqueConstraint(
                fields=["reference_key"],
                condition=models.Q(kind="warrant", ended="") & ~models.Q(reference_key=""),
                name="one_live_warrant_a_number",
            ),
        )

    def __str__(self) -> str:
        """Fit for the journal's open columns: it names nobody."""
        return f"{self.list.title} {self.pk}".upper()

    @property
    def list(self) -> ListKind:
        return KINDS[self.kind]

    @property
    def place(self) -> str:
        return f"{self.address} #{self.apt}" if self.apt else self.address

    def changed_to(self, values: Json) -> Json:
        """Set these for `store`, and return the journal's account of all that is unsaved."""
        vars(self).update(values)
        changed = {name: [self._loaded[name], value] for name, value in self.unsaved().items()}
        return {"kind": self.kind_name(), "key": self.journal_key, "changed": changed}

    @classmethod
    def store(cls, changed: Iterable[Self]) -> None:
        """Write back whole rows that were read under the table's claim."""
        columns = [column.name for column in cls._meta.concrete_fields if not column.primary_key]
        # An upsert, because `bulk_update` takes minutes over a county's warrants.
        cls.objects.bulk_create(
            changed, 1000, update_conflicts=True, update_fields=columns, unique_fields=["id"]
        )

    def set_keys(self) -> None:
        self.reference_key = search_key(self.reference)
        words = name_key(self.name).split()
        orders = [words] if "," in self.name else [words, words[-1:] + words[:-1]]
        self.name_keys = "|".join(["", *dict.fromkeys(map(" ".join, orders)), ""])


class Attachment(Tracked):
    """A plan or a photograph. It lives in the database, so a backup or a standby has it too."""

    element = models.ForeignKey(Element, models.PROTECT, related_name="attachments")
    name = models.TextField()
    media_type = models.TextField()
    size = models.PositiveIntegerField()
    removed = models.BooleanField(default=False)
    content = models.BinaryField()

    secret_fields = ("content",)
    restricted_fields = ("name",)

    def __str__(self) -> str:
        return self.name

    def journal_subjects(self) -> list[str]:
        return [f"element:{self.element_id}"]
