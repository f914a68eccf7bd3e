from django.contrib import admin
from django.http import HttpRequest

from addressing.lists.models import ListRule
from agency.web.admin import JournalledAdmin


@admin.register(ListRule)
class ListRuleAdmin(JournalledAdmin):
    fields = list_display = ("kind", "kept_by", "searched_for")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False
