"""The search of all events, open and closed."""

import re
from collections.abc import Callable, Iterator
from datetime import datetime

from django.db import OperationalError, connection, transaction
from django.db.models import BooleanField, Q, QuerySet
from django.db.models.expressions import RawSQL

from addressing.verification import locate
from agency.errors import BadInput
from complaints.models import OPEN, Event, Remark
from dispatch.events.models import FormerForm
from dispatch.language.grammar import WHOLE_NUMBER, whole_number
from dispatch.units.models import Assignment

MOST_FOUND = 100
MOST_WORDS = 8
SHORTEST_WORD = 3
PATIENCE_SECONDS = 10

LABEL = "coalesce(location ->> 'label', '')"
WHERE = f"loc || {LABEL} || coalesce(location ->> 'place', '')"
#: The trigram indexes of closed events and of former forms are on exactly this.
FORM = f"{WHERE} || nam || phn || adr || see || veh || susp || wpn"


def find_events(
    text: str,
    by: str = "",
    *,
    before: datetime | None = None,
    callers: bool = True,
    seconds: int = PATIENCE_SECONDS,
) -> list[Event]:
    """The newest that fit, or that once did. Case, spaces and punctuation do not matter.

    Without `callers`, it looks nowhere that a caller's details could be.
    """
    events = Event.objects.filter(routed_at__lt=before) if before else Event.objects.all()
    words = text.upper().split()
    if len(words) > MOST_WORDS:
        raise BadInput(f"Give at most {MOST_WORDS} words.")
    ways = [by] if by else ANY_WAY if callers else WITHOUT_CALLERS
    fits = [fit for way in ways for fit in _fits(way, words)] if words else [Q()]
    if words and callers:
        fits += [_in_parties(PARTICULARS[way], words) for way in ways if way in PARTICULARS]
    found: set[Event] = set()
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(f"SET LOCAL statement_timeout = '{seconds:d}s'")
            # Apart, each of these has an index. Joined by OR, they would have none.
            for fit in fits:
                for part in (OPEN, ~OPEN):
                    found.update(_newest(events.filter(part, fit)))
    except OperationalError as error:
        if getattr(error.__cause__, "sqlstate", None) != "57014":
            raise
        raise BadInput(
            f"The search was stopped after {seconds} s."
            f" Add a word of {SHORTEST_WORD} or more letters, or say what to search by."
        ) from None
    return sorted(found, key=lambda e: (e.routed_at, e.number), reverse=True)[:MOST_FOUND]


def _fits(way: str, words: list[str]) -> Iterator[Q]:
    yield (fit := WAYS[way](words))
    if way in IN_THE_FORM:
        yield Q(pk__in=FormerForm.objects.filter(fit).values("event"))
    # A call that gave only the school's address is found by the school's name too.
    if way in ("address", "form") and (place := locate(" ".join(words))).verified:
        yield Q(site=place.site)


def _newest(events: QuerySet[Event]) -> QuerySet[Event]:
    return events.order_by("-routed_at")[:MOST_FOUND]


def _holds(columns: str, words: list[str]) -> Q:
    sql = f"squeezed({columns}) LIKE '%%' || squeezed(%s) || '%%' AND squeezed(%s) <> ''"
    real = [word for word in words if any(map(str.isalnum, word))] or words
    return Q(*(RawSQL(sql, [word, word], BooleanField()) for word in real))


def _in_form(columns: str) -> Callable[[list[str]], Q]:
    return lambda words: _holds(FORM, words) & _holds(columns, words)


def _in_parties(particular: str, words: list[str]) -> Q:
    """Among its people and vehicles, as they are or as they once were."""
    any_listed = Q(RawSQL("parties <> '[]'", [], BooleanField()))
    return any_listed & _holds(_said("*"), words) & _holds(_said(particular), words)


def _said(particular: str) -> str:
    """Their trigram index is on exactly this, for `*`."""
    paths = (f"$[*].{part}.{particular}" for part in ("particulars", "earlier"))
    return " || ".join(f"jsonb_path_query_array(parties, '{path}')::text" for path in paths)


def _in_remarks(words: list[str]) -> Q:
    return Q(pk__in=Remark.objects.filter(_holds('"text"', words)).values("event"))


def _numbered(words: list[str]) -> Q:
    """An event's or a case's whole number, or the last four digits of an event's."""
    text = "".join(words)
    if re.fullmatch(WHOLE_NUMBER, text):
        return Q(number=whole_number(text)) | Q(case_number=whole_number(text))
    if re.fullmatch("[0-9]{1,4}", text):
        heads = (f"{year:02}-{high:02}" for year in range(100) for high in range(100))
        return Q(number__any=[head + text.zfill(4) for head in heads])
    return Q(pk__in=[])


def _worked_by(**unit: object) -> Q:
    return Q(pk__in=Assignment.objects.filter(**unit).values("event"))


WAYS: dict[str, Callable[[list[str]], Q]] = {
    "number": _numbered,
    "address": _in_form(WHERE),
    "name": _in_form("nam || see || susp"),
    "telephone": _in_form("phn"),
    "plate": _in_form("veh"),
    "unit": lambda words: _worked_by(unit__name="".join(words)),
    "officer": lambda words: _worked_by(unit__officers__contains=["".join(words)]),
    "form": lambda words: _holds(FORM, words),
    "remarks": _in_remarks,
}
ANY_WAY = ("number", "form", "remarks", "unit", "officer")
WITHOUT_CALLERS = ("number", "address", "plate", "unit", "officer")
IN_THE_FORM = ("address", "name", "telephone", "plate", "form")
#: The particular of a person or a vehicle that each way reads too.
PARTICULARS = {
    "address": "address", "name": "name", "telephone": "phone", "plate": "plate", "form": "*",
}  # fmt: skip
