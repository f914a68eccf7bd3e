"""Run cards: one row a fire box."""

import re

from agency.journal.record import Json
from agency.tables import Field, Row
from dispatch.fire.models import ALARMS, RunCard
from dispatch.reference.imports.keyed import KeyedFile

FIELDS = (
    Field("box", True, "Fire_Box FB"),
    *(Field(name, n == 1, f"{name}_Alarm Alarm_{n}") for n, name in enumerate(ALARMS, 1)),
)


def values(row: Row) -> Json:
    alarms = {name: re.findall(r"[^\s,;]+", row.code(name, limit=300)) for name in ALARMS}
    return {"box": row.code("box"), **alarms}


KeyedFile(RunCard, ("box",), FIELDS, values).register("runcards")
