"""Record checks, and the local hot list."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from complaints.parties.particulars import birth_date
from dispatch.language.grammar import DISPATCHERS, ON_THE_RADIO, Command, Fields, verb

HOT_SUBJECTS = {"V": "vehicle", "G": "gun", "A": "article"}


@dataclass(frozen=True)
class Inquire(Command):
    subject: str
    #: As the switch gets them. One that was left out is empty.
    terms: Mapping[str, str]


@dataclass(frozen=True)
class CarStop(Command):
    unit: str
    check: Inquire
    place: str


@dataclass(frozen=True)
class ShowHotList(Command):
    pass


@dataclass(frozen=True)
class ListAsHot(Command):
    subject: str
    key: str
    text: str


@dataclass(frozen=True)
class Unlist(Command):
    subject: str
    key: str


def _bare(text: str) -> str:
    return re.sub("[^A-Z0-9]", "", text)


def _name(fields: Fields, what: str) -> str:
    return " ".join(fields.matching(what, r"[^\W_][\w'\u2019 -]{0,49}").split())


def _serial(fields: Fields, what: str = "SERIAL") -> str:
    return _bare(fields.matching(what, "[A-Z0-9][A-Z0-9 /-]{0,29}"))


def _sort(fields: Fields, what: str) -> str:
    return fields.matching(what, "[A-Z0-9&' /-]{1,30}", required=False)


def _born(fields: Fields) -> str:
    if not (text := fields.optional()):
        return ""
    if born := birth_date(text):
        return born
    fields.wrong(f"BIRTH DATE {text[:20]} IS NOT MM/DD/YYYY OR YYYY-MM-DD")


def _plate(fields: Fields) -> dict[str, str]:
    """`TS` has no field for the state, so it may follow the plate after a slash."""
    text = fields.matching("PLATE", "[A-Z0-9][A-Z0-9 -]{0,11}(/[A-Z]{2})?")
    plate, _, state = text.partition("/")
    return {"plate": _bare(plate), "state": state}


@verb("QN.last.first[.birth date]", "check a name", ON_THE_RADIO)
def _check_name(fields: Fields) -> Command:
    last, first = _name(fields, "LAST NAME"), _name(fields, "FIRST NAME")
    return Inquire("name", {"last": last, "first": first, "born": _born(fields)})


@verb("QV.plate[.state]", "check a plate", ON_THE_RADIO)
def _check_vehicle(fields: Fields) -> Command:
    terms = _plate(fields)
    terms["state"] = terms["state"] or fields.matching("STATE", "[A-Z]{2}", required=False)
    return Inquire("vehicle", terms)


@verb("QG.serial[.make]", "check a gun", ON_THE_RADIO)
def _check_gun(fields: Fields) -> Command:
    return Inquire("gun", {"serial": _serial(fields), "make": _sort(fields, "MAKE")})


@verb("QA.serial[.type]", "check an article", ON_THE_RADIO)
def _check_article(fields: Fields) -> Command:
    return Inquire("article", {"serial": _serial(fields), "type": _sort(fields, "TYPE")})


@verb("TS.unit.plate[/state].place", "car stop with record check", ON_THE_RADIO)
def _car_stop(fields: Fields) -> Command:
    return CarStop(fields.name("UNIT"), Inquire("vehicle", _plate(fields)), fields.rest())


def _hot_item(fields: Fields) -> tuple[str, str]:
    return HOT_SUBJECTS[fields.matching("V, G OR A", "[VGA]")], _serial(fields, "PLATE OR SERIAL")


@verb("HL[.V, G or A.plate or serial.why]", "show the local hot list, or add to it", DISPATCHERS)
def _hot_list(fields: Fields) -> Command:
    if fields.finished:
        return ShowHotList()
    return ListAsHot(*_hot_item(fields), fields.rest() or fields.wrong("REASON MISSING"))


@verb("HX.V, G or A.plate or serial", "take it off the local hot list", DISPATCHERS)
def _unlist(fields: Fields) -> Command:
    return Unlist(*_hot_item(fields))
