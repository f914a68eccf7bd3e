from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest

from agency.actors import actor_of
from agency.admin.base import JournalledAdmin
from dispatch.alarms.actions import add_receiver, revoke_receiver
from dispatch.alarms.models import AlarmReceiver, AlarmSite


@admin.register(AlarmSite)
class AlarmSiteAdmin(JournalledAdmin):
    list_display = ("number", "name", "address", "type", "dept", "retired")
    list_filter = ("dept", "retired")
    search_fields = ("number", "name", "address")


@admin.register(AlarmReceiver)
class AlarmReceiverAdmin(JournalledAdmin):
    list_display = ("name", "created_at", "revoked_at")
    actions = ("revoke",)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if change:
            super().save_model(request, obj, form, change)
        else:
            secret = add_receiver(actor=actor_of(request), receiver=obj).subject
            messages.warning(request, f"Copy its token now. It is not shown again: {secret}")

    @admin.action(description="Revoke the selected receivers' tokens")
    def revoke(self, request: HttpRequest, queryset: QuerySet[AlarmReceiver]) -> None:
        for receiver in queryset:
            revoke_receiver(actor=actor_of(request), receiver=receiver)
