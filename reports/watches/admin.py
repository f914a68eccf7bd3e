from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from agency.web.admin import JournalledAdmin
from reports.watches.models import Watch


@admin.register(Watch)
class WatchAdmin(JournalledAdmin):
    fields = list_display = ("name", "starts")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_change_permission(request, obj)
