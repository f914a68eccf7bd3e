"""Alarm sites. One that a replacing import lacks is retired, because signals refer to it."""

from typing import Any

from addressing.imports import Job
from agency.errors import Refusal
from agency.journal.record import Json
from agency.models import Dept
from agency.tables import Field, Row
from complaints.actions.editing import event_type
from complaints.form import MAX_FIELD
from dispatch.alarms.actions import UNKNOWN_TYPE
from dispatch.alarms.models import MAX_ADVICE, AlarmSite
from dispatch.reference.imports.keyed import Entry, KeyedFile

FIELDS = (
    Field("site", True, "Number Site_Number Account"),
    Field("name", True),
    Field("address", True, "Location"),
    Field("type"),
    Field("dept", False, "DPT"),
    Field("city", False, "City_Code"),
    Field("advice", False, "Remarks Notes"),
    Field("receiver"),
)


def values(row: Row) -> Json:
    try:
        kind = event_type(row.code("type") or UNKNOWN_TYPE)
    except Refusal as refusal:
        raise row.bad("type", f"is refused: {refusal}") from None
    return {
        "number": row.code("site"),
        "receiver": row.text("receiver"),
        "name": row.text("name"),
        "address": row.text("address", MAX_FIELD),
        "type_id": kind.code,
        "dept": row.code("dept") or Dept.POLICE.value,
        "city": row.code("city"),
        "advice": row.text("advice", MAX_ADVICE),
        "retired": False,
    }


class SiteFile(KeyedFile):
    def missed(self, others: list[Any], named: list[Any]) -> list[Any]:
        """The sites that the file leaves out, among those of the receivers that it names."""
        receivers = {site.receiver.upper() for site in named} or {""}
        return [old for old in super().missed(others, named) if old.receiver.upper() in receivers]

    def store(self, job: Job[Entry]) -> None:
        super().store(job)
        live = AlarmSite.objects.filter(retired=False)
        owned = live.exclude(receiver="").values("number")
        if both := list(
            live.filter(receiver="", number__in=owned).values_list("number", flat=True)
        ):
            job.report.warnings.append(
                "These site numbers are on file both with a receiver and without one: "
                f"{', '.join(both[:20])}{' and more' if both[20:] else ''}. The site without one "
                "takes every other receiver's signals. If it is the same building, retire it."
            )


KEY = ("number", "receiver")
SiteFile(AlarmSite, KEY, FIELDS, values, {"number": "site"}, retires=True).register("alarms")
