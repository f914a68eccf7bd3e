"""Runs `cadweb plan`, and writes the history that it reads."""

import json
from datetime import UTC, datetime, time, timedelta
from io import StringIO

from django.core.management import call_command

from reports.models import Call
from reports.tests.operations.past import ZONE

#: A value that is left to the database takes a bulk insert off Django's fast path.
DEFAULTS = {"unit_names": "", "second_side": False}


def said(line):
    call_command("plan", *line.split(), stdout=(out := StringIO()))
    return " ".join(out.getvalue().split())


def figures(line):
    return json.loads(said(f"{line} --json"))


def record(first, days, an_hour, *, response=300, **fields):
    """`an_hour(moment)` calls in each real hour of these days."""
    start, end = (
        datetime.combine(first + timedelta(after), time(), ZONE).astimezone(UTC)
        for after in (0, days)
    )
    hours = (start + timedelta(hours=at) for at in range((end - start) // timedelta(hours=1)))
    Call.objects.bulk_create(
        Call(
            number=f"{fields}{utc}{serial}",
            imported=True,
            received=utc,
            dispatched=utc,
            arrived=utc + timedelta(seconds=response),
            cleared=utc + timedelta(minutes=45),
            day=at.date(),
            weekday=at.isoweekday(),
            hour=at.hour,
            **{"kind": "call", **DEFAULTS, **fields},
        )
        for utc, at in ((utc, utc.astimezone(ZONE)) for utc in hours)
        for serial in range(an_hour(at))
    )
