"""What the agency's own lists say to an inquiry. These reads need no lock."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from django.db.models import QuerySet, TextField, Value
from django.db.models.functions import Replace
from django.utils import timezone

from addressing.lists.models import Element, name_key, search_key
from addressing.lists.reading import labelled
from addressing.lists.search import live_elements
from agency.database.sql import compiled
from agency.models import Settings
from complaints.actions.hits import as_read
from dispatch.inquiries.models import HotItem, Subject
from dispatch.lookouts.queries import lookouts_for

MOST_SHOWN = 20


@dataclass(frozen=True)
class Findings:
    hit: bool
    lines: Sequence[str]
    #: Those whose text is in the lines.
    read: Sequence[Element]


def search(subject: str, terms: Mapping[str, str]) -> Findings:
    listed = _search_lists(subject, terms)
    if not (lookouts := lookouts_for(terms)):
        return listed
    lines = ["LOCAL LOOKOUTS: HIT", *(f"  {line}" for line in lookouts), *listed.lines]
    return Findings(True, lines, listed.read)


def _search_lists(subject: str, terms: Mapping[str, str]) -> Findings:
    if subject == Subject.NAME:
        return _by_name(terms["last"], terms["first"], terms["born"])
    key = terms.get("plate") or terms["serial"]
    lines = hot_lines(item for item in _listed([as_read(key)]) if item.subject == subject)
    if subject != Subject.GUN:
        return _findings("HOT LIST", bool(lines), lines, [])
    guns = live_elements(timezone.now()).filter(kind="gun", reference_key=key).order_by("id")
    found = [("REGISTERED GUN, NOT A THEFT REPORT", gun) for gun in guns]
    return _findings("HOT LIST AND GUN LIST", bool(lines or found), lines, found)


@compiled
def _listed(keys: list[str]) -> QuerySet[HotItem]:
    return HotItem.objects.alias(read=Replace("key", Value("O"), Value("0"))).filter(read__any=keys)


def hot_entries(keys: Iterable[str]) -> dict[str, str]:
    """A line for each entry of the hot list that has one of these keys, by the entry's id."""
    items = _listed([as_read(key) for key in keys])
    return {str(item.pk): line for item in items for line in hot_lines([item])}


def hot_lines(items: Iterable[HotItem]) -> list[str]:
    zone = Settings.current_zone()
    return [
        f"HOT {item.subject.upper()} {item.key}: {item.text}"
        f" (LISTED {item.entered_at.astimezone(zone):%Y-%m-%d %H:%M}"
        f" BY {item.entered_by or 'THE SYSTEM'})"
        for item in items
    ]


def _by_name(last: str, first: str, born: str) -> Findings:
    last, first = search_key(last), name_key(first).partition(" ")[0]
    candidates = (
        live_elements(timezone.now())
        .annotate(letters=Replace("name_keys", Value(" "), Value(""), output_field=TextField()))
        .filter(kind__in=("warrant", "gun"), letters__contains=last)
        .order_by("id")
    )
    warrants: list[tuple[str, Element]] = []
    namesakes, guns = [], []
    for element in (one for one in candidates if is_named(one.name, last, first)):
        if element.kind == "gun":
            guns.append(("NOT A HIT, REGISTERED GUN", element))
        elif born and element.particulars.get("born", born) != born:
            namesakes.append(("NOT A HIT, OTHER BIRTH DATE: WARRANT", element))
        elif born and "born" in element.particulars:
            warrants.insert(0, ("WARRANT", element))
        else:
            warrants.append(("BY NAME ONLY, CONFIRM IDENTITY: WARRANT", element))
    return _findings("WARRANT LIST", bool(warrants), [], [*warrants, *namesakes, *guns])


def is_named(listed: str, last: str, first: str) -> bool:
    """Lists spell names many ways: JOHN A DOE JR, DE LA CRUZ or DELACRUZ, a bare initial."""
    words = name_key(listed).split()
    surname = len(name_key(listed.partition(",")[0]).split())
    for start, end in combinations(range(surname + 1), 2):
        if "".join(words[start:end]) != last:
            continue
        given = words[surname:] or words[:start] + words[end:]
        if not given or first.startswith(given[0]) or any(w.startswith(first) for w in given):
            return True
    return False


def _findings(where: str, hit: bool, hot: list[str], found: list[tuple[str, Element]]) -> Findings:
    shown = found[:MOST_SHOWN]
    lines = [f"LOCAL {where}: {'HIT' if hit else 'NO HIT'}", *(f"  {line}" for line in hot)]
    for heading, element in shown:
        facts = [f"{label.upper()} {value}" for label, value in labelled(element).items()]
        lines.append(f"  {heading}: {element.reference} {element.name}".rstrip())
        details = ("; ".join(facts), element.place, *element.text.splitlines())
        lines += [f"    {detail}" for detail in details if detail]
    if len(found) > len(shown):
        lines.append(f"  {len(found) - len(shown)} MORE NOT SHOWN: ASK RECORDS")
    return Findings(hit, lines, [element for _, element in shown])
