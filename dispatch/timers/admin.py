from django.contrib import admin

from agency.web.admin import JournalledAdmin
from dispatch.timers.models import TimeLimit


@admin.register(TimeLimit)
class TimeLimitAdmin(JournalledAdmin):
    fields = list_display = ("status", "type", "precedence", "minutes")
