from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from agency.actors import actor_of
from agency.journal import writing


class JournalledAdmin(admin.ModelAdmin[Any]):
    """Saves under the signed-in admin's name. A row's key is fixed, and rows are not deleted."""

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        with writing(actor_of(request), "admin_edit") as record:
            obj.save()
            self.after_save(request, obj, form)
            record.message = f"{'CHANGED' if change else 'ADDED'} {obj._meta.verbose_name} {obj}"

    def after_save(self, request: HttpRequest, obj: Any, form: Any) -> None:
        """Keep whatever depends on the row right, in the same journal entry."""

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        self.delete_queryset(request, [obj])

    def delete_queryset(self, request: HttpRequest, queryset: Any) -> None:
        with writing(actor_of(request), "admin_delete"):
            for row in queryset:
                row.delete()

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        key = self.model._meta.pk
        fixed = [key.name] if obj and key.editable and not key.auto_created else []
        return [*fixed, *super().get_readonly_fields(request, obj)]
