import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from complaints.parties.particulars import SORTS, tidied
from dispatch.language.grammar import (
    EVERYONE,
    ON_THE_RADIO,
    Command,
    Fields,
    UnitOrEvent,
    event_verb,
)

NAMED = re.compile(r"(?:^|\.)\s*([A-Za-z]+)\s*=")
DESCRIPTION = "desc"


@dataclass(frozen=True)
class ListParties(Command):
    target: UnitOrEvent


@dataclass(frozen=True)
class AddParty(Command):
    target: UnitOrEvent
    letter: str
    given: Mapping[str, str]


@dataclass(frozen=True)
class ChangeParty(Command):
    target: UnitOrEvent
    key: str
    given: Mapping[str, str]


@dataclass(frozen=True)
class RemoveParty(Command):
    target: UnitOrEvent
    key: str


@dataclass(frozen=True)
class CheckParty(Command):
    target: UnitOrEvent
    key: str


def _given(fields: Fields, letter: str, order: tuple[str, ...]) -> dict[str, str]:
    """First those that are typed in their order, then any as NAME=TEXT. A description ends them."""
    text, pairs = fields.rest(), []
    for name in order:
        if NAMED.match(text) and not text.startswith("."):
            break
        value, _, text = (text, "", "") if name == DESCRIPTION else text.partition(".")
        pairs += [(name, value)] if value.strip() or name == "role" else []
    while text:
        named = NAMED.match(text) or fields.wrong(f"{text[:20].upper()} NAMES NO PARTICULAR")
        name, text = named[1].lower(), text[named.end() :]
        following = NAMED.search(text) if name != DESCRIPTION else None
        end = following.start() if following else len(text)
        pairs.append((name, text[:end] if name == DESCRIPTION else text[:end].rstrip(".")))
        text = text[end:]
    if len(dict(pairs)) < len(pairs):
        fields.wrong("A PARTICULAR IS GIVEN TWICE")
    return {name: tidied(SORTS[letter], name, value) for name, value in pairs}


def _add(fields: Fields, letter: str) -> Command:
    target = fields.unit_or_event(required=False)
    given = _given(fields, letter, ("role", *SORTS[letter].particulars))
    return AddParty(target, letter, given) if "role" in given else fields.wrong("ROLE MISSING")


def _one(fields: Fields) -> tuple[UnitOrEvent, str]:
    return fields.unit_or_event(required=False), fields.matching("P1 OR V1", "[PV][0-9]{1,4}")


_verb = partial(event_verb, of_event=True)


@_verb(
    "NP.[unit or event].role.last, first[.born][.AGE=34][.DESC=text]",
    "list a person on the event",
    EVERYONE,
)
def _add_person(fields: Fields) -> Command:
    return _add(fields, "P")


@_verb(
    "NV.[unit or event].role.plate[.state.year.make.model.color][.DESC=text]",
    "list a vehicle on the event",
    EVERYONE,
)
def _add_vehicle(fields: Fields) -> Command:
    return _add(fields, "V")


@_verb("NC.[unit or event].P1 or V1.PARTICULAR=text", "change a person or a vehicle", EVERYONE)
def _change(fields: Fields) -> Command:
    target, key = _one(fields)
    return ChangeParty(target, key, _given(fields, key[0], ()) or fields.wrong("CHANGE MISSING"))


@_verb("NX.[unit or event].P1 or V1", "take a person or a vehicle off the event", EVERYONE)
def _remove(fields: Fields) -> Command:
    return RemoveParty(*_one(fields))


@_verb("NQ.[unit or event].P1 or V1", "check a listed person or vehicle", ON_THE_RADIO)
def _check(fields: Fields) -> Command:
    return CheckParty(*_one(fields))


@_verb("NL[.unit or event]", "show the event's people and vehicles in full", EVERYONE)
def _list(fields: Fields) -> Command:
    return ListParties(fields.unit_or_event(required=False))
