from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.http import HttpRequest

from agency.web.admin import JournalledAdmin
from dispatch.reference.models import Listing, Person, RosterLine, Vehicle
from dispatch.reference.spelling import READERS, phrases


class SpelledField(forms.CharField):
    """Reads what is typed as an import reads a cell."""

    def __init__(self, field: Any) -> None:
        label = field.verbose_name.capitalize()
        super().__init__(label=label, required=not field.blank, help_text=field.help_text)
        self.widget.attrs["class"] = "vTextField"
        self.read = READERS[field.name]

    def prepare_value(self, value: Any) -> Any:
        separator = ", " if self.read is phrases else " "
        return separator.join(value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> Any:
        try:
            return self.read(super().to_python(value) or "")
        except ValueError as error:
            raise forms.ValidationError(f"{error}.") from None


class ReferenceAdmin(JournalledAdmin):
    list_per_page = 200

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **options: Any) -> Any:
        typed = isinstance(db_field, ArrayField | models.CharField) and not db_field.choices
        if typed and db_field.name in READERS:
            return SpelledField(db_field)
        return super().formfield_for_dbfield(db_field, request, **options)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True


@admin.register(Person)
class PersonAdmin(ReferenceAdmin):
    search_fields = ("serial", "name", "division", "shift", "days_off", "skills", "languages")
    fields = list_display = search_fields
    list_filter = ("division", "shift")


@admin.register(Vehicle)
class VehicleAdmin(ReferenceAdmin):
    fields = list_display = search_fields = ("number", "condition", "fault", "plate", "equipment")
    list_filter = ("condition",)


@admin.register(RosterLine)
class RosterAdmin(ReferenceAdmin):
    fields = list_display = ("watch", "unit", "area", "officers", "car", "beats", "days")
    list_display_links = ("unit",)
    search_fields = ("unit", "officers", "car")
    list_filter = ("watch", "area")


@admin.register(Listing)
class ListingAdmin(ReferenceAdmin):
    fields = list_display = search_fields = ("category", "name", "telephone", "notes")
    list_display_links = ("name",)
    list_filter = ("category",)
