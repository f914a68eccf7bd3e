import re
from typing import Any

from django.apps import apps
from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.html import format_html, format_html_join

from agency.journal.models import JournalEntry
from agency.journal.tracked import Tracked
from agency.web.admin import JournalledAdmin

RESTRICTED = ("(restricted)", "(restricted)")


@admin.register(JournalEntry)
class JournalAdmin(JournalledAdmin):
    list_display = ("seq", "time", "actor", "position", "action", "message")
    fields = (*list_display, "changes", "previous_hash", "hash")
    ordering = ("-seq",)
    search_fields = ("actor",)
    search_help_text = "A user's name, an event's full number, a unit or an area."
    show_full_result_count = False

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Any], search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        term = re.sub(r"[\s\0]", "", search_term)
        if not term:
            return queryset, False
        subjects = [f"{kind}:{term.upper()}" for kind in ("event", "unit", "area")]
        about = Q(subjects__overlap=[*subjects, f"user:{term}"])
        return queryset.filter(about | Q(actor=term)), False

    @admin.display(ordering="seq")
    def time(self, entry: JournalEntry) -> str:
        return f"{timezone.localtime(entry.at):%Y-%m-%d %H:%M:%S %Z}"

    @admin.display()
    def changes(self, entry: JournalEntry) -> str:
        tracked = [model for model in apps.get_models() if issubclass(model, Tracked)]
        restricted = {(m.kind_name(), name) for m in tracked for name in m.restricted_fields}
        rows = [
            (f"{change['kind']} {change['key']}", how, name)
            + (
                RESTRICTED
                if (change["kind"], name) in restricted
                else _before_and_after(how, value)
            )
            for change in entry.content["changes"]
            # Which lists were read for an event is the supervisor's to see, under the lists' rules.
            if change["kind"] != "lists"
            for how in ("added", "changed", "removed", "noted")
            for name, value in change.get(how, {}).items()
        ]
        head = format_html_join("", "<th>{}</th>", zip(("Row", "Was", "Field", "From", "To")))
        body = format_html_join("", "<tr>" + "<td>{}</td>" * 5 + "</tr>", rows)
        return format_html("<table><tr>{}</tr>{}</table>", head, body)


def _before_and_after(how: str, value: Any) -> tuple[Any, Any]:
    if how == "changed" and isinstance(value, list):
        return value[0], value[1]
    return (value, "") if how == "removed" else ("", value)
