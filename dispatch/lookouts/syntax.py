"""Commands about lookouts."""

import re
from dataclasses import dataclass

from agency.errors import refuse
from dispatch.language.grammar import DISPATCHERS, KEY, ON_THE_RADIO, Command, Fields, verb


@dataclass(frozen=True)
class ListLookouts(Command):
    pass


@dataclass(frozen=True)
class PostLookout(Command):
    text: str


@dataclass(frozen=True)
class CancelLookout(Command):
    key: int


@verb("BO[.text]", "list the lookouts, or post one", ON_THE_RADIO)
def _lookout(fields: Fields) -> Command:
    if fields.finished:
        return ListLookouts()
    # BO.7 is a slip for BX.7, and must not go out to every car.
    if not re.search(r"[^\W\d]{3}|\w{5}", text := fields.rest()):
        refuse("A LOOKOUT NEEDS WORDS: BO LISTS THEM, AND BX CANCELS ONE BY ITS NUMBER")
    return PostLookout(text)


@verb("BX.lookout", "cancel a lookout", DISPATCHERS)
def _cancel(fields: Fields) -> Command:
    return CancelLookout(int(fields.matching("LOOKOUT NUMBER", KEY)))
