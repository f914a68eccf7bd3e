from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.postgres.forms import SimpleArrayField
from django.http import HttpRequest

from agency.actors import actor_of
from agency.areas.actions import settle_cover
from agency.areas.models import Area
from agency.journal import writing
from agency.web.admin import JournalledAdmin


class BeatsField(SimpleArrayField):
    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            value = value.upper().replace(",", " ").split()
        return super().to_python(value)


class AreaForm(forms.ModelForm[Any]):
    beats = BeatsField(
        forms.CharField(max_length=20),
        delimiter=" ",
        required=False,
        help_text="Separated by spaces. A call in one of these beats is routed here.",
    )


@admin.register(Area)
class AreaAdmin(JournalledAdmin):
    form = AreaForm
    fields = ("name", "kind", "dept", "beats", "alternate")
    list_display = ("name", "kind", "dept", "beats", "alternate", "operator")

    def after_save(self, request: HttpRequest, obj: Any, form: Any) -> None:
        settle_cover()

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """An area made by mistake can go. Its events and units protect one that was used."""
        return obj is not None and obj.operator_id is None

    def delete_queryset(self, request: HttpRequest, queryset: Any) -> None:
        with writing(actor_of(request)):
            super().delete_queryset(request, queryset)
            settle_cover()
