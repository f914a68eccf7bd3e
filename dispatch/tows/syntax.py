"""The command that calls a tow, and logs the company's answer."""

from dataclasses import dataclass

from dispatch.language.grammar import DISPATCHERS, Command, Fields, UnitOrEvent, event_verb

#: The rotation that every company is in, unless it is set not to be.
STANDARD = "STANDARD"
_SPELLINGS = {
    "accepted": "A ACCEPT ACCEPTED",
    "declined": "D DECLINE DECLINED",
    "no_answer": "N NOANSWER",
    "owner": "O OWNER OWNERS OWNERSCHOICE",
}
ANSWERS = {word: answer for answer, words in _SPELLINGS.items() for word in words.split()}


@dataclass(frozen=True)
class NextTow(Command):
    target: UnitOrEvent
    rotation: str


@dataclass(frozen=True)
class LogTow(Command):
    target: UnitOrEvent
    answer: str
    #: It may start with the rotation, for an event that awaits two answers.
    note: str


@event_verb(
    "TW[.unit or event][.equipment or answer][.note]",
    "the next tow company; then log A accepted, D declined, N no answer or O owner's choice",
    DISPATCHERS,
)
def _tow(fields: Fields) -> Command:
    target, word = fields.unit_or_event(required=False), fields.optional()
    if answer := ANSWERS.get("".join(filter(str.isalnum, word))):
        return LogTow(target, answer, fields.rest())
    return NextTow(target, word or STANDARD)
