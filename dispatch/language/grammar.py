"""How a line divides into a verb and its fields, and what each kind of field may hold."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from typing import NoReturn, TypedDict, Unpack

from agency.errors import refuse

MAX_LINE = 600
MAX_UNITS = 30

OPERATORS = ("complaint", "dispatcher", "supervisor")
DISPATCHERS = ("dispatcher", "supervisor")
ON_THE_RADIO = (*DISPATCHERS, "officer")
EVERYONE = (*OPERATORS, "officer")


class Key(StrEnum):
    SEND = "SEND"
    QUEUE = "QUEUE"
    EVENTS = "EV-SUM"
    UNITS = "UN-SUM"


class OnDisplay(StrEnum):
    """When a verb acts on the displayed event or form."""

    NEVER = "never"
    ALWAYS = "always"
    #: When its first field, the event's number, is left empty.
    WITHOUT_NUMBER = "without_number"


@dataclass(frozen=True)
class Command:
    """The base of every typed command."""


@dataclass(frozen=True)
class UnitOrEvent:
    """A name that may be either. A unit that is on duty wins, and an empty one is the display."""

    name: str
    #: What the name means if no unit has it; empty if it cannot be an event's number.
    number: str


class Fields:
    """The fields after the verb, taken from left to right."""

    def __init__(self, text: str, syntax: str, key: Key) -> None:
        self._text = text
        self._syntax = syntax
        self.key = key

    def wrong(self, cause: str) -> NoReturn:
        refuse(f"{cause}: USE {self._syntax}")

    def optional(self) -> str:
        field, _, self._text = self._text.partition(".")
        return field.strip().upper()

    def matching(self, what: str, pattern: str, *, required: bool = True) -> str:
        field = self.optional()
        if not field and required:
            self.wrong(f"{what} MISSING")
        if field and not re.fullmatch(pattern, field):
            self.wrong(f"{what} {field[:20]} INVALID")
        return field

    def name(self, what: str, *, required: bool = True) -> str:
        return self.matching(what, "[A-Z0-9-]{1,10}", required=required)

    def serial(self, *, required: bool = True) -> str:
        return self.matching("SERIAL", "[A-Z0-9]{1,10}", required=required)

    def units(self) -> tuple[str, ...]:
        names = [self.name("UNIT")]
        while not self.finished:
            names.append(self.name("UNIT"))
        if len(names) > MAX_UNITS:
            refuse(f"AT MOST {MAX_UNITS} UNITS A COMMAND")
        return tuple(dict.fromkeys(names))

    def event(self, *, required: bool = True) -> str:
        """A whole number, or its last four digits; empty if left out."""
        field = self.matching("EVENT NUMBER", EVENT_NUMBER, required=required)
        return field and event_number(field)

    def unit_or_event(self, *, required: bool = True) -> UnitOrEvent:
        name = self.name("UNIT OR EVENT", required=required)
        return UnitOrEvent(name, event_number(name) if re.fullmatch(EVENT_NUMBER, name) else "")

    def precedence(self, field: str) -> int | None:
        if field and field not in ("0", "1", "2", "3", "4"):
            refuse(f"PRECEDENCE {field[:20]} INVALID: USE 0 TO 4")
        return int(field) if field else None

    def rest(self) -> str:
        """The last field, with its own stops and case."""
        text, self._text = self._text.strip(), ""
        return text

    @property
    def finished(self) -> bool:
        return not self._text.replace(".", "").strip()


#: The id of a message, an alert or a change.
KEY = "[0-9]{1,18}"
WHOLE_NUMBER = "[0-9]{2}(-[0-9]{1,6}|[0-9]{5,6})"
EVENT_NUMBER = f"[0-9]{{1,4}}|{WHOLE_NUMBER}"


def event_number(field: str) -> str:
    return whole_number(field) if re.fullmatch(WHOLE_NUMBER, field) else field.zfill(4)


def whole_number(field: str) -> str:
    """`2600001`, `26000001` and `26-1` are all `26-000001`."""
    return f"{field[:2]}-{field[2:].lstrip('-').zfill(6)}"


@dataclass(frozen=True)
class Verb:
    name: str
    syntax: str
    help: str
    roles: tuple[str, ...]
    read: Callable[[Fields], Command]
    aliases: tuple[str, ...] = ()
    keys: tuple[Key, ...] = ()
    on_display: OnDisplay = OnDisplay.NEVER
    #: When it acts on the display, it saves the form's edits too.
    takes_form: bool = False
    #: It is still right however late it arrives, so a console that is cut off goes on trying it.
    keeps: bool = False
    #: What a car calls it while it is on its way. Without one, the car shows the line itself.
    label: str = ""
    #: From a car, it is about the event on the screen, and is refused once that is another.
    of_event: bool = False
    #: It changes the unit's status, which makes the refusal of an earlier status old news.
    sets_status: bool = False

    def parse(self, text: str, key: Key) -> Command:
        if key not in (Key.SEND, *self.keys):
            refuse(f"{self.name} DOES NOT GO WITH THE {key} KEY")
        fields = Fields(text, self.syntax, key)
        command = self.read(fields)
        if not fields.finished:
            fields.wrong("TOO MANY FIELDS")
        return command


VERBS: dict[str, Verb] = {}
Reader = Callable[[Fields], Command]


class Options(TypedDict, total=False):
    """The members of `Verb` that a declaration may leave out."""

    aliases: tuple[str, ...]
    keys: tuple[Key, ...]
    on_display: OnDisplay
    takes_form: bool
    keeps: bool
    label: str
    of_event: bool
    sets_status: bool


def verb(
    syntax: str, help: str, roles: tuple[str, ...], **options: Unpack[Options]
) -> Callable[[Reader], Reader]:
    """Enter a reader in the table, under the first word of its syntax."""

    def register(read: Reader) -> Reader:
        name = re.split(r"[.\[]", syntax)[0]
        entry = Verb(name, syntax, help, roles, read, **options)
        for spelling in (name, *entry.aliases):
            assert spelling not in VERBS, spelling
            VERBS[spelling] = entry
        return read

    return register


#: Declares a verb that acts on the displayed event or form, and saves its edits.
form_verb = partial(verb, on_display=OnDisplay.ALWAYS, takes_form=True)
#: Declares a verb that acts on the event that it names, or else on the displayed one.
event_verb = partial(verb, on_display=OnDisplay.WITHOUT_NUMBER)


def verbs_of(role: str) -> list[Verb]:
    return [one for spelling, one in VERBS.items() if spelling == one.name and role in one.roles]


def split(line: str, key: Key) -> tuple[Verb, str]:
    """The line's verb, and the text of its fields. A key on an empty line is its own command."""
    line = line.strip() or {Key.QUEUE: "Q", Key.EVENTS: "S", Key.UNITS: "S"}.get(key, "")
    if not line:
        refuse("NO COMMAND: ? LISTS THEM")
    word, *rest = re.split(r"\.|\s+", line, maxsplit=1)
    found = VERBS.get(word.upper()) or refuse(f"NO COMMAND {word.upper()[:20]}: ? LISTS THEM")
    return found, "".join(rest)
