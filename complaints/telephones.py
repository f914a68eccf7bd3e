"""Finding the calls from a telephone number, however it was written."""

import re

from django.contrib.postgres.fields import ArrayField
from django.db.models import Func, QuerySet, TextField

from complaints.models import Event
from complaints.queries import other_calls

LOCAL_DIGITS, ALL_DIGITS = 7, 10
#: As the database's `telephone_keys` reads PHN. A word, a comma or a slash ends a number.
_NUMBER = re.compile(r"[0-9](?:[-.+() ]*[0-9])*")


def calls_from(typed: str, other_than: str | None) -> QuerySet[Event]:
    """Newest first. Where one side has no area code, the last seven digits decide."""
    wanted = []
    for number in _NUMBER.findall(typed):
        digits = re.sub("[^0-9]", "", number)
        if len(digits) >= ALL_DIGITS:
            wanted += [digits[-ALL_DIGITS:], f"-{digits[-LOCAL_DIGITS:]}"]
        elif len(digits) >= LOCAL_DIGITS:
            wanted.append(digits[-LOCAL_DIGITS:])
    if not wanted:
        return Event.objects.none()
    keys = Func("phn", function="telephone_keys", output_field=ArrayField(TextField()))
    events = Event.objects.alias(keys=keys).filter(phn__gt="", keys__overlap=wanted)
    # Not by `routed_at`, whose index would tempt the planner to walk all events.
    return other_calls(events, other_than).order_by("-opened_at", "-number")
