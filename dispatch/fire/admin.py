from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from agency.areas.admin import BeatsField
from agency.web.admin import JournalledAdmin
from dispatch.fire.models import ALARMS, CALL_SIGN, RunCard


def _companies(alarm: str) -> BeatsField:
    return BeatsField(
        forms.CharField(max_length=10, validators=[CALL_SIGN]),
        delimiter=" ",
        label=f"{alarm.title()} alarm",
        required=alarm == "first",
        widget=forms.TextInput({"class": "vTextField"}),
        help_text="The call signs that this alarm adds, nearest first, separated by spaces.",
    )


class RunCardForm(forms.ModelForm[Any]):
    first, second, third, fourth = map(_companies, ALARMS)


@admin.register(RunCard)
class RunCardAdmin(JournalledAdmin):
    form = RunCardForm
    fields = list_display = ("box", *ALARMS)
    search_fields = ("box", *ALARMS)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return obj is not None
