from django.contrib import admin
from django.http import HttpRequest

from agency.codes.models import Disposition, EventType, MirCode
from agency.web.admin import JournalledAdmin


class CodeAdmin(JournalledAdmin):
    search_fields = ("code", "name")
    list_filter = ("retired",)
    list_per_page = 200


@admin.register(EventType)
class EventTypeAdmin(CodeAdmin):
    list_display = (
        "code",
        "name",
        "precedence",
        "dept",
        "mir_group",
        "hazard",
        "officers",
        "retired",
    )
    fields = (*list_display[:-1], "equipment", "search_words", "questions", "retired")

    def get_search_fields(self, request: HttpRequest) -> list[str]:
        return [*super().get_search_fields(request), "search_words"]


@admin.register(MirCode)
class MirCodeAdmin(CodeAdmin):
    fields = list_display = ("code", "name", "heading", "retired")


@admin.register(Disposition)
class DispositionAdmin(CodeAdmin):
    fields = list_display = ("code", "name", "issues_case", "retired")
