"""Commands about the pass-on note."""

from dataclasses import dataclass

from dispatch.language.grammar import KEY, OPERATORS, Command, Fields, verb


@dataclass(frozen=True)
class ReadPassOn(Command):
    pass


@dataclass(frozen=True)
class AddToPassOn(Command):
    text: str


@dataclass(frozen=True)
class StrikeFromPassOn(Command):
    key: int


@verb("PN[.text]", "read the pass-on note for the next watch, or add a line to it", OPERATORS)
def _pass_on(fields: Fields) -> Command:
    return ReadPassOn() if fields.finished else AddToPassOn(fields.rest())


@verb("PX.line", "take a line off the pass-on note", OPERATORS)
def _strike(fields: Fields) -> Command:
    return StrikeFromPassOn(int(fields.matching("LINE NUMBER", KEY)))
