from dataclasses import fields

from django.db import models

from agency.models import Tracked
from complaints.cases.counting import Facts

#: What a clerk types, and its label.
TYPED = {
    "classification": "Classification",
    "day": "Occurred on",
    "time": "Time",
    "location_type": "Type of location",
    "offences": "Offenses",
    "entry": "Entry",
    "entry_point": "Point of entry",
    "premises": "Storage units entered",
    "method": "Method of operation",
    "attributes": "Special attributes",
    "people": "People",
    "vehicles": "Vehicles",
    "property": "Property stolen",
    "clearance": "Clearance",
    "cleared_on": "Cleared on",
    "suspect": "Suspect description",
    "action": "Action taken",
    "narrative": "Narrative",
}


class Case(Tracked):
    """One row holds it all, so that one journal entry shows an amendment whole."""

    number = models.CharField(primary_key=True, max_length=9, db_collation="C")
    #: A MIR code.
    classification = models.TextField(blank=True)
    #: As on the agency's clocks. The time may be unknown.
    day = models.DateField(db_index=True)
    time = models.TimeField(null=True)
    location_type = models.TextField(blank=True)
    entry = models.TextField(blank=True)
    entry_point = models.TextField(blank=True)
    premises = models.PositiveSmallIntegerField(null=True)
    method = models.TextField(blank=True)
    attributes = models.JSONField(default=list)
    #: Rows of code, stage and weapon. A row leaves out what is blank, and its dates are ISO text.
    offences = models.JSONField(default=list)
    #: Rows of role, name, age and offenses.
    people = models.JSONField(default=list)
    #: Rows of role, year, make, style, color, plate, value, recovered and recovered_on.
    vehicles = models.JSONField(default=list)
    #: Rows of category, description, value, recovered and recovered_on. Values are whole dollars.
    property = models.JSONField(default=list)
    clearance = models.TextField(blank=True)
    cleared_on = models.DateField(null=True)
    suspect = models.TextField(blank=True)
    action = models.TextField(blank=True)
    narrative = models.TextField(blank=True)

    # Copied from its first event at each save, for the reports' filters.
    area = models.TextField(blank=True, db_collation="C")
    beat = models.TextField(blank=True, db_collation="C")
    rd = models.TextField(blank=True, db_collation="C")
    type = models.TextField(blank=True, db_collation="C")
    precedence = models.TextField(blank=True, db_collation="C")
    place = models.TextField(blank=True)

    # Worked out at each save.
    hour = models.PositiveSmallIntegerField(null=True)
    #: Why it is on the edit list.
    gaps = models.TextField(blank=True)

    restricted_fields = (*TYPED, "place", "gaps")

    class Meta:
        indexes = (models.Index(fields=["day"], condition=~models.Q(gaps=""), name="edit_list"),)

    def __str__(self) -> str:
        return self.number

    def facts(self) -> Facts:
        return Facts(*(getattr(self, name) for name in _FACTS))


_FACTS = [field.name for field in fields(Facts)]


class Figure(models.Model):
    """A `counting.Figure` of a case, kept so that a return is one sum."""

    case = models.ForeignKey(Case, models.CASCADE, related_name="figures")
    line = models.TextField(db_collation="C")
    day = models.DateField(db_index=True)
    reported = models.IntegerField()
    unfounded = models.IntegerField()
    cleared = models.IntegerField()
    juvenile = models.IntegerField()
    stolen = models.BigIntegerField()
    recovered = models.BigIntegerField()

    def __str__(self) -> str:
        return f"{self.case_id} {self.line} {self.day}"
