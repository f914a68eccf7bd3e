"""The records terminal's reads, and the supervisor's list of who looked at what."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import orjson
from django.db.models import Q, QuerySet
from django.utils import timezone

from addressing.changes import BulkChange
from addressing.lists.kinds import KINDS, ListKind
from addressing.lists.models import Element, name_key, search_key
from addressing.lists.reading import READS
from addressing.lists.search import building_of, lists, live_elements, may_see
from addressing.verification import meanings
from agency.actors import Actor
from agency.journal.record import Json
from agency.models import Dept, JournalEntry, Role, Settings

_DERIVED = ("changed_at", "name_keys", "reference_key", "building", "site", "lat", "lon")


def keeps(actor: Actor, dept: str) -> bool:
    """Whether the actor keeps that department's files. The command line keeps them all."""
    return actor.has_role(Role.RECORDS) and actor.dept in ("", Dept.COMBINED, dept or actor.dept)


def kinds_kept_by(actor: Actor) -> list[ListKind]:
    return [k for k in lists().values() if keeps(actor, k.kept_by) and may_see(actor.dept, k.flag)]


def kept_by(actor: Actor) -> QuerySet[Element]:
    """Every element that the actor may open at the records terminal, ended ones too."""
    depts = ["", *(dept for dept in Dept.values if keeps(actor, dept))]
    return Element.objects.filter(kind__in=[k.name for k in kinds_kept_by(actor)], dept__in=depts)


def named(text: str) -> Q:
    """By last name, then as much of the first as is given: `SUBJECT`, `SUBJECT O`."""
    key = name_key(text)
    if " " in key:
        return Q(name_keys__contains=f"|{key}")
    return Q(name_keys__contains=f"|{key} ") | Q(name_keys__contains=f"|{key}|") if key else Q(pk=0)


def matching(elements: QuerySet[Element], text: str) -> QuerySet[Element]:
    """By number, name or address, whichever the text turns out to be."""
    fits = named(text) | Q(building="", address__iexact=text.strip()) & ~Q(address="")
    if key := search_key(text):
        fits |= Q(reference_key=key) | Q(stranded=True, address__istartswith=text.strip())
    for verdict in meanings(text):
        if verdict.site:
            fits |= Q(building=building_of(verdict.site))
    return elements.filter(fits)


def due_for_review(actor: Actor) -> QuerySet[Element]:
    """The clerk's worklist. Those that have stopped flagging come first."""
    now = timezone.now()
    due = Q(review_on__lte=now.astimezone(Settings.current().zone).date()) | Q(stranded=True)
    due |= Q(name="") | Q(kind="warrant", reference_key="")
    return (kept_by(actor) & live_elements(now).filter(due)).order_by(
        "-stranded", "review_on", "id"
    )


def ended_warrant(number: str) -> Element | None:
    """The latest warrant of this number that was served, recalled or removed."""
    same = Element.objects.filter(kind="warrant", reference_key=search_key(number))
    return same.exclude(ended="").exclude(reference_key="").order_by("changed_at").last()


@dataclass(frozen=True)
class Step:
    at: datetime
    who: str
    what: str
    #: Each field that changed, with what it held before and after.
    changes: list[tuple[str, Any, Any]]


def history(element: Element) -> list[Step]:
    """Every change to an element, newest first. Only those who keep it may be shown this."""
    subject = f"element:{element.pk}"
    about = Q(subjects__contains=[subject]) & ~Q(subjects__contains=[READS])
    steps = [
        _step(entry, [c for c in entry.content["changes"] if f"{c['kind']}:{c['key']}" == subject])
        for entry in JournalEntry.objects.filter(about).order_by("-seq")
    ]
    in_bulk = BulkChange.objects.filter(subject=subject)
    steps += [_step(change, [orjson.loads(change.body)]) for change in in_bulk]
    return sorted(steps, key=lambda step: step.at, reverse=True)


def _step(entry: JournalEntry | BulkChange, changes: list[Json]) -> Step:
    changed = {name: pair for c in changes for name, pair in c.get("changed", {}).items()}
    was, now = changed.pop("particulars", ({}, {}))
    changed |= {n: (was.get(n), now.get(n)) for n in was | now if was.get(n) != now.get(n)}
    if "stranded" in changed:
        changed["address on file"] = ["no" if gone else "yes" for gone in changed.pop("stranded")]
    if "elsewhere" in changed:
        changed["in another town"] = ["yes" if away else "no" for away in changed.pop("elsewhere")]
    shown = [(n.replace("_", " "), a, b) for n, (a, b) in changed.items() if n not in _DERIVED]
    return Step(entry.at, entry.actor, entry.action.replace("_", " "), shown)


@dataclass(frozen=True)
class Read:
    seq: int
    at: datetime
    user: str
    serial: str
    position: str
    how: str
    event: str
    #: Each element's number and its list's title.
    elements: list[tuple[str, str]]


def reads(*, user: str = "", event: str = "", element: int | None = None) -> QuerySet[JournalEntry]:
    subjects = [READS, event and f"read-for:{event}", element and f"element:{element}"]
    entries = JournalEntry.objects.filter(subjects__contains=list(filter(None, subjects)))
    return (entries.filter(actor__iexact=user) if user else entries).order_by("-seq")


def reads_in(entry: JournalEntry, dept: str) -> Iterator[Read]:
    """The reads in an entry, without the elements that staff of `dept` may not know of."""
    for change in entry.content["changes"]:
        if f"{change['kind']}:{change['key']}" == READS:
            facts = change["noted"]
            kinds = {key: KINDS[name] for key, name in facts["elements"].items()}
            if shown := [(key, k.title) for key, k in kinds.items() if may_see(dept, k.flag)]:
                who = (entry.actor, facts["serial"], entry.position)
                yield Read(entry.seq, entry.at, *who, facts["how"], facts["event"], shown)
