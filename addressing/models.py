"""The geofile.

Each row holds only what its own file said. A location's districts are worked out when it is
verified, so files load in any order and new polygons need no pass over the addresses.
"""

from django.contrib.postgres.fields import ArrayField
from django.db import models

# Django looks here for all of an app's models.
from addressing import changes  # noqa: F401
from addressing.lists import models as list_models  # noqa: F401

#: The digest of a row that was added by hand. No import removes it.
BY_HAND = 0


class Revision(models.Model):
    """One row, whose token changes with the geofile and tells each process to read it again."""

    token = models.UUIDField()

    def __str__(self) -> str:
        return str(self.token)


class Street(models.Model):
    """`city` is a joint-powers city's code, or empty at home.

    Events and list elements hang on `key`, so a new name leaves it alone and joins `renamed_keys`.
    `zero_line` is set where 0140 and 140 are two houses, on either side of a line of zero.
    """

    city = models.CharField(max_length=2, blank=True)
    key = models.TextField()
    label = models.TextField()
    renamed_keys = ArrayField(models.TextField(), default=list)
    has_addresses = models.BooleanField(default=False)
    has_segments = models.BooleanField(default=False)
    zero_line = models.BooleanField(default=False, db_default=False, editable=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["city", "key"], name="one_street_a_name")]

    def __str__(self) -> str:
        return self.label


class Imported(models.Model):
    """`digest` stands for the row in the file, so that an unchanged row is left alone."""

    id = models.BigAutoField(primary_key=True)
    digest = models.BigIntegerField()

    class Meta:
        abstract = True


class Numbered(Imported):
    """`zeros` counts those that the file put before the number, or a segment's highest number."""

    zeros = models.PositiveSmallIntegerField(default=0, db_default=0, editable=False)

    class Meta:
        abstract = True

    @property
    def zero(self) -> str:
        """What is written before its numbers. Mere padding is not."""
        street = getattr(self, "street", None)
        return "0" if self.zeros and (not isinstance(street, Street) or street.zero_line) else ""


class OneWay(models.TextChoices):
    """NENA's codes: from the first point of the line to the last, or the reverse."""

    BOTH = "", "Both ways"
    ALONG = "FT", "Only as drawn"
    AGAINST = "TF", "Only against the drawing"


class Segment(Numbered):
    """`left` and `right` hold each side's town, ZIP and zone values.

    `lines` is a list of lines of [longitude, latitude]. `crossings` lists [fraction along,
    street id], with -1 and 2 for the nearest streets beyond the ends. `low` and `high` span both
    sides.

    `one_way` is the only direction of travel along `lines`, and is empty where both are allowed or
    the file does not say. `speed` is the limit in miles an hour, or null where the file has none.
    """

    street = models.ForeignKey(Street, models.CASCADE, related_name="segments", db_index=False)
    left_from = models.IntegerField(null=True)
    left_to = models.IntegerField(null=True)
    right_from = models.IntegerField(null=True)
    right_to = models.IntegerField(null=True)
    low = models.IntegerField(null=True)
    high = models.IntegerField(null=True)
    left = models.JSONField(default=dict)
    right = models.JSONField(default=dict)
    lines = models.JSONField(default=list)
    arterial = models.BooleanField(default=False)
    one_way = models.CharField(max_length=2, choices=OneWay, blank=True, default="")
    speed = models.PositiveSmallIntegerField(null=True, blank=True)
    crossings = models.JSONField(default=list)
    derived_geo = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["street", "low"], name="segment_by_number")]

    def __str__(self) -> str:
        return f"{self.street} {self.zero}{self.low}-{self.zero}{self.high}"


class Crossing(models.Model):
    """Where `street` meets `other`, on its lowest-numbered segment there. Kept both ways round."""

    street = models.ForeignKey(
        Street, models.CASCADE, related_name="crossings", db_index=False, db_constraint=False
    )
    other = models.ForeignKey(
        Street, models.DO_NOTHING, related_name="+", db_index=False, db_constraint=False
    )
    segment = models.ForeignKey(
        Segment, models.DO_NOTHING, related_name="+", db_index=False, db_constraint=False
    )
    lon = models.FloatField()
    lat = models.FloatField()
    derived_geo = models.TextField(blank=True, default="")

    class Meta:
        indexes = [models.Index(fields=["street", "other"], name="crossing_by_streets")]

    def __str__(self) -> str:
        return f"{self.street} & {self.other}"


class Address(Numbered):
    """A building or one of its apartments. `zones` holds the zone values of its own row."""

    # A checked key would double the time that a county's addresses take to load.
    street = models.ForeignKey(
        Street, models.CASCADE, related_name="addresses", db_index=False, db_constraint=False
    )
    number = models.IntegerField()
    apt = models.TextField(blank=True)
    town = models.TextField(blank=True)
    zip = models.TextField(blank=True)
    lon = models.FloatField(null=True)
    lat = models.FloatField(null=True)
    use = models.TextField(blank=True)
    zones = models.JSONField(default=dict)

    class Meta:
        indexes = [models.Index(fields=["street", "number"], name="address_by_number")]

    def __str__(self) -> str:
        return f"{self.zero}{self.number} {self.street} {self.apt}".strip()


class Zone(Imported):
    """`rings` is a list of rings, each with its longitudes and latitudes in turn."""

    zones = models.JSONField()
    rings = models.JSONField()
    area = models.FloatField()

    def __str__(self) -> str:
        return " ".join(f"{name} {value}" for name, value in self.zones.items())


class Place(Numbered):
    """Names its streets as text, so that it can be loaded before them."""

    city = models.CharField(max_length=2, blank=True)
    key = models.TextField()
    name = models.TextField()
    number = models.IntegerField(null=True)
    street = models.TextField(blank=True)
    cross = models.TextField(blank=True)
    apt = models.TextField(blank=True)
    lon = models.FloatField(null=True)
    lat = models.FloatField(null=True)

    def __str__(self) -> str:
        return self.name


class Alias(Imported):
    """Names its street as text, so that it can be loaded first. It serves every city."""

    key = models.TextField()
    alias = models.TextField()
    street = models.TextField()

    def __str__(self) -> str:
        return self.alias


class Withdrawal(models.Model):
    """A file's row that was removed by hand, so that importing the file again passes it over."""

    kind = models.TextField()
    digest = models.BigIntegerField()
    label = models.TextField()

    def __str__(self) -> str:
        return self.label


class Dismissal(models.Model):
    """An unverified location that needs no correction. It returns if it is typed again."""

    city = models.TextField(blank=True)
    text = models.TextField()
    at = models.DateTimeField()

    def __str__(self) -> str:
        return self.text
