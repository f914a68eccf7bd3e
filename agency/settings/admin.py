from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from agency.settings.models import Settings
from agency.web.admin import JournalledAdmin


class SettingsForm(forms.ModelForm[Any]):
    time_zone = forms.ChoiceField(
        choices=lambda: [(name, name) for name in sorted(available_timezones())],
        help_text=Settings._meta.get_field("time_zone").help_text,
    )


@admin.register(Settings)
class SettingsAdmin(JournalledAdmin):
    form = SettingsForm

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """There is only one row, so go straight to it."""
        if stored := Settings.objects.first():
            return redirect("admin:agency_settings_change", stored.pk)
        return redirect("admin:agency_settings_add")

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not Settings.objects.exists()
