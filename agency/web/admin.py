from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest
from django.shortcuts import redirect

from agency.actors import actor_of
from agency.database.claims import refuse_if_claimed
from agency.errors import Refusal
from agency.journal import writing


class JournalledAdmin(admin.ModelAdmin[Any]):
    """Saves under the signed-in admin's name. A row's key is fixed, and rows are not deleted."""

    def get_form(self, request: HttpRequest, *args: Any, **options: Any) -> Any:
        """An import's refusal is an error of the form, so what was typed stays on the page."""
        base: Any = super().get_form(request, *args, **options)
        model = self.model

        def clean(form: Any) -> Any:
            try:
                _refuse_if_importing(model)
            except Refusal as refusal:
                raise ValidationError(str(refusal)) from None
            return base.clean(form)

        return type(base.__name__, (base,), {"clean": clean})

    def delete_view(self, request: HttpRequest, *args: Any, **options: Any) -> Any:
        return _showing_refusal(super().delete_view, request, *args, **options)

    def response_action(self, request: HttpRequest, *args: Any, **options: Any) -> Any:
        return _showing_refusal(super().response_action, request, *args, **options)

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
            # An import that refers to a row holds it too, as a roster does its areas.
            links = self.model._meta.get_fields(include_hidden=True)
            for model in (self.model, *(f.related_model for f in links if f.one_to_many)):
                _refuse_if_importing(model)
            for row in queryset:
                row.delete()

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        key = self.model._meta.pk
        fixed = [key.name] if obj and key.editable and not key.auto_created else []
        return [*fixed, *super().get_readonly_fields(request, obj)]


def _refuse_if_importing(model: Any) -> None:
    refuse_if_claimed(model, f"the {model._meta.verbose_name_plural}")


def _showing_refusal(view: Any, request: HttpRequest, *args: Any, **options: Any) -> Any:
    try:
        with transaction.atomic():
            return view(request, *args, **options)
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return redirect(request.get_full_path())
