from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from agency.people.admin import DeviceAdmin
from agency.web.admin import JournalledAdmin
from dispatch.alarms.models import AlarmReceiver, AlarmSite


@admin.register(AlarmSite)
class AlarmSiteAdmin(JournalledAdmin):
    list_display = ("number", "receiver", "name", "address", "type", "dept", "retired")
    list_filter = ("receiver", "dept", "retired")
    search_fields = ("number", "name", "address")


@admin.register(AlarmReceiver)
class AlarmReceiverAdmin(DeviceAdmin):
    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        """Under a new name it would lose its sites."""
        has_sites = obj and AlarmSite.objects.filter(receiver__iexact=obj.name).exists()
        return ("name",) if has_sites else ()
