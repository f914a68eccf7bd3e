from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from dispatch.reference.admin import ReferenceAdmin
from dispatch.tows.models import TowCompany


@admin.register(TowCompany)
class TowCompanyAdmin(ReferenceAdmin):
    fields = list_display = ("name", "telephone", "standard", "equipment", "notes", "retired")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """Its turns are the record that the rotation was fair, so it is retired instead."""
        return False
