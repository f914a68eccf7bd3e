"""Commands about lookouts."""

from dataclasses import dataclass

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
    return ListLookouts() if fields.finished else PostLookout(fields.rest())


@verb("BX.lookout", "cancel a lookout", DISPATCHERS)
def _cancel(fields: Fields) -> Command:
    return CancelLookout(int(fields.matching("LOOKOUT NUMBER", KEY)))
