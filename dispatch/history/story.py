"""Plays an event's journal entries in order, and tells each one as lines."""

from collections.abc import Iterable, Iterator

from agency.journal.record import Json
from complaints.models import Event
from dispatch.history import event_words, unit_words
from dispatch.history.steps import Line, Secret, Step, moment, signed
from dispatch.inquiries.models import Inquiry, Result
from dispatch.messages.models import Message
from dispatch.units.clearing import is_downtime
from dispatch.units.models import Assignment, Ending

#: The kinds of note that are not about a caller. A manager reads no other kind.
PLAIN_NOTES = ("unit", "transport", "tow")
_STATE_SAYS: dict[str, str] = {
    Result.PENDING: "ASKED",
    Result.NOT_CHECKED: "NOT CHECKED",
    Result.NO_ANSWER: "NO ANSWER",
    Result.NO_HIT: "NO HIT",
    Result.HIT: "HIT",
}


def told(facts: Json) -> Line:
    """A note that `tell_timeline` left."""
    plain = Secret.NARRATIVE if facts["about"] in PLAIN_NOTES else Secret.CALLER
    return Line(facts["about"], facts["told"], Secret.POLICE if facts.get("police_only") else plain)


def _findings(local_text: str) -> tuple[list[str], list[str]]:
    """Each list's verdict, and the entries that are no list text: hot items and lookouts."""
    verdicts: list[str] = []
    hot = []
    for line in local_text.splitlines():
        if line.startswith("LOCAL "):
            verdicts.append(line)
        elif line.startswith("  HOT ") or verdicts == ["LOCAL LOOKOUTS: HIT"]:
            hot.append(line.strip())
    return verdicts, hot


class Story:
    def __init__(
        self, number: str, assignments: Iterable[Assignment], messages: Iterable[Message]
    ) -> None:
        self.number = number
        self.assignments = {str(row.pk): row for row in assignments}
        self.messages = {str(row.pk): row for row in messages}
        #: The event's columns, as they stood after the last step.
        self.values: Json = {}
        #: The call signs on the event, and those whose HELP event it is.
        self.present: set[str] = set()
        self.helped: set[str] = set()
        self.questions: dict[str, str] = {}

    def tell(self, step: Step) -> list[Line]:
        first, last, hits = self._event(step)
        notes = [told(facts) for facts in step.noted("event", self.number) if "told" in facts]
        lines = [*first, *self._remarks(step), *self._units(step, notes), *notes]
        # A car stop finds one hit twice: in the event's form, and by its inquiry.
        checks = dict.fromkeys([*self._inquiries(step), *hits])
        return [*lines, *self._messages(step), *checks, *last]

    def _event(self, step: Step) -> tuple[list[Line], list[Line], list[Line]]:
        """The lines that come first, those that come last, and the hits."""
        added = step.new("event").get(self.number)
        edits = step.edits("event").get(self.number, {})
        before = self.values = added or self.values
        self.values = before | {name: new for name, (_, new) in edits.items()}
        if not added and event_words.TOLD.isdisjoint(edits):
            return [], [], []
        # The entry's own old values, in case a migration changed the row in between.
        was = event_words.event_of(before | {name: old for name, (old, _) in edits.items()})
        now = event_words.event_of(self.values)
        first = [*(event_words.opening(was) if added else ()), *event_words.changes(was, now)]
        was = Event() if added else was
        last = list(event_words.consequences(was, now, by_timer="/" not in step.who))
        return first, last, list(event_words.hits(was, now))

    def _remarks(self, step: Step) -> Iterator[Line]:
        for remark in step.new("remark").values():
            if remark["event_id"] == self.number:
                text = ("(LATE) " if remark.get("late") else "") + remark["text"]
                who = signed(remark.get("position", ""), remark.get("author", ""))
                yield Line("remark", text, Secret.NARRATIVE, at=moment(remark["at"]), who=who)

    def _units(self, step: Step, notes: list[Line]) -> Iterator[Line]:
        # A note such as "2B4 TAKES THE PLACE OF 2B3" says already who came and who went.
        named = {word for note in notes if note.kind == "unit" for word in note.text.split()}
        joined, relieved = set(), set()
        for key, edits in step.edits("assignment").items():
            if (row := self.assignments.get(key)) and "ended_at" in edits:
                self.present.discard(row.unit_name)
                if row.ending == Ending.RELIEVED:
                    relieved.add(row.unit_name)
                elif row.ending != Ending.FREED or row.unit_name not in named:
                    yield unit_words.leaving(row)
        for key, added in step.new("assignment").items():
            if row := self.assignments.get(key):
                joined.add(name := row.unit_name)
                if not added.get("ended_at"):
                    self.present.add(name)
                if name not in relieved and (name not in named or added.get("arrived_at")):
                    downtime = is_downtime(event_words.event_of(self.values))
                    yield from unit_words.joining(added, row, downtime=downtime)
        transport = any(note.kind == "transport" for note in notes)
        for name, edits in step.edits("unit").items():
            left, taken = edits.get("help_event_id", (None, None))
            if taken == self.number:
                self.helped.add(name)
            if name in self.present or name in self.helped:
                own = name in self.present and name not in joined
                yield from unit_words.progress(name, edits, with_status=own, transport=transport)
                yield from unit_words.emergency(name, edits)
            if left == self.number:
                self.helped.discard(name)

    def _messages(self, step: Step) -> Iterator[Line]:
        for key in step.new("message"):
            message = self.messages.get(key)
            if message and not self.present.isdisjoint((message.sender, message.recipient)):
                envelope = f"MESSAGE FROM {message.sender} TO {message.recipient}"
                yield Line("message", f"{envelope}: {message.text}", message, envelope)

    def _inquiries(self, step: Step) -> Iterator[Line]:
        """The question and the verdict. A warrant's own text is list text, and stays out."""
        for key, asked in step.new("inquiry").items():
            if asked.get("event_id") != self.number:
                continue
            question = Inquiry(subject=asked["subject"], terms=asked["terms"]).question
            names = {row.unit_id: row.unit_name for row in self.assignments.values()}
            if unit := names.get(asked.get("unit_id", 0)):
                question += f" FOR {unit}"
            self.questions[key] = question
            verdicts, hot = _findings(asked["local_text"])
            text = "; ".join([question, *verdicts, f"STATE: {_STATE_SAYS[asked['result']]}"])
            kind = "hit" if asked["local_hit"] and not hot else "inquiry"
            yield Line(kind, f"INQUIRY: {text}", Secret.POLICE)
            yield from (event_words.hit(line) for line in hot)
        for key, edits in step.edits("inquiry").items():
            if key in self.questions and "result" in edits:
                result = edits["result"][1]
                text = f"STATE: {_STATE_SAYS[result]} ON {self.questions[key]}"
                yield Line("hit" if result == Result.HIT else "inquiry", text, Secret.POLICE)
