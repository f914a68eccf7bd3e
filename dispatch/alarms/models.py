from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.db.models.functions import Upper

from agency.models import Dept, Device, EventType, Tracked
from complaints.form import MAX_FIELD, Edit
from complaints.models import Event
from dispatch.alarms.cleaning import MAX_KEY
from dispatch.alarms.cleaning import MAX_NUMBER as MAX_NUMBER
from dispatch.alarms.cleaning import site_key as site_key

MAX_ADVICE = 2000


class AlarmSite(Tracked):
    number = models.CharField(
        max_length=MAX_NUMBER,
        validators=[RegexValidator(r"\A[\w-]+\Z", "Use letters, digits and hyphens.")],
        help_text="As the receiver sends it. Zeros in front do not count.",
    )
    #: A name and no key, so that the site stays with its receiver when that gets a new token.
    receiver = models.CharField(
        max_length=40,
        blank=True,
        default="",
        db_default="",
        help_text="The alarm receiver that issued the number. If it is blank, the site takes this "
        "number from every receiver that has no site of its own with it.",
    )
    name = models.CharField(max_length=100)
    address = models.CharField(
        max_length=MAX_FIELD, help_text="It must verify. Premise plans there come with the event."
    )
    type = models.ForeignKey(EventType, models.PROTECT, related_name="+")
    dept = models.CharField("DPT", max_length=1, choices=Dept, default=Dept.POLICE)
    city = models.CharField(max_length=2, blank=True, help_text="A joint-powers city's code.")
    advice = models.TextField(
        blank=True, max_length=MAX_ADVICE, help_text="Goes on the event as its first remark."
    )
    retired = models.BooleanField(
        default=False, help_text="A signal from a retired site is treated as from an unknown one."
    )

    class Meta:
        ordering = ("number",)
        constraints = (
            models.UniqueConstraint(
                "number",
                Upper("receiver"),
                name="one_site_a_number",
                violation_error_message="A site with that number and receiver already exists.",
            ),
        )

    def __str__(self) -> str:
        return f"{self.number} {self.name}"

    def clean(self) -> None:
        self.number, self.city = site_key(self.number), self.city.upper()
        if self.receiver:
            named = AlarmReceiver.objects.filter(name__iexact=self.receiver).last()
            if named is None:
                raise ValidationError({"receiver": "No alarm receiver has that name."})
            self.receiver = named.name
        if self.retired or not self.address:
            return
        location = Edit.of(self.form).locate({})
        if not location.verified:
            cause = location.message or "MORE THAN ONE PLACE FITS"
            hint = f" Did you mean {' or '.join(location.suggestions)}?"
            raise ValidationError({"address": f"{cause}.{hint if location.suggestions else ''}"})

    @property
    def form(self) -> dict[str, str]:
        return {"LOC": self.address, "DPT": self.dept, "CITY": self.city}


class AlarmReceiver(Device):
    """Posts alarms. Rows that share a name are one receiver, with a token each."""

    token_prefix = "alarm_"


class AlarmSignal(Tracked):
    """A signal that a receiver posted. Repeated signals are stored too."""

    receiver = models.ForeignKey(AlarmReceiver, models.PROTECT, related_name="+", db_index=False)
    #: The request's Idempotency-Key, if it had one.
    key = models.CharField(max_length=MAX_KEY, blank=True)
    at = models.DateTimeField(db_index=True)
    number = models.CharField("site number", max_length=MAX_NUMBER)
    #: Null where the number was not on file.
    site = models.ForeignKey(AlarmSite, models.PROTECT, null=True, related_name="signals")
    text = models.TextField(blank=True)
    #: Null only where the agency had no area to send it to.
    event = models.ForeignKey(Event, models.PROTECT, null=True, related_name="signals")
    #: It joined an event that was open. The other signals are the site's alarm calls.
    repeat = models.BooleanField(default=False)
    #: It left a remark on the event.
    remarked = models.BooleanField(default=True)

    class Meta:
        indexes = (
            models.Index(fields=["number", "id"], name="signals_by_site"),
            models.Index(
                fields=["receiver", "key"], condition=~models.Q(key=""), name="signals_by_key"
            ),
        )

    def __str__(self) -> str:
        return f"ALARM {self.number}"
