from dataclasses import dataclass

from agency.actors import DISPATCHERS
from agency.errors import refuse
from agency.journal import note, writing
from agency.models import Role
from complaints.models import Event
from complaints.parties.actions import add_party, change_party, party_on, remove_party
from complaints.parties.rows import listed, state_of, terms_of
from dispatch.audience import Audience
from dispatch.desk import Desk, Reply, handles
from dispatch.events.handlers import with_hits
from dispatch.inquiries import local
from dispatch.inquiries.actions import inquire, require_police
from dispatch.inquiries.handlers import Searched
from dispatch.inquiries.models import Subject
from dispatch.language.grammar import UnitOrEvent
from dispatch.parties.syntax import AddParty, ChangeParty, CheckParty, ListParties, RemoveParty
from dispatch.units.actions import require_assigned
from dispatch.units.handlers import unit_or_event

SUBJECTS = {"P": Subject.NAME.value, "V": Subject.VEHICLE.value}
NEEDS = {"P": "A NAME WRITTEN AS LAST, FIRST", "V": "A WHOLE PLATE"}


@dataclass(frozen=True)
class SearchedFor(Searched):
    terms: dict[str, str]


def _event(desk: Desk, target: UnitOrEvent) -> Event:
    about = unit_or_event(desk, target)
    return about if isinstance(about, Event) else require_assigned(about).event


@handles(AddParty)
def _add(desk: Desk, command: AddParty) -> Reply:
    event = _event(desk, command.target)
    done = add_party(actor=desk.actor, event=event, letter=command.letter, given=command.given)
    return with_hits(desk, done)


@handles(ChangeParty)
def _change(desk: Desk, command: ChangeParty) -> Reply:
    event = _event(desk, command.target)
    done = change_party(actor=desk.actor, event=event, key=command.key, given=command.given)
    return with_hits(desk, done)


@handles(RemoveParty)
def _remove(desk: Desk, command: RemoveParty) -> Reply:
    event, police = _event(desk, command.target), Audience.of(desk.actor).police_text
    return Reply.of(remove_party(actor=desk.actor, event=event, key=command.key, reads_hits=police))


def _search(desk: Desk, command: CheckParty) -> Desk:
    require_police(desk.actor, *DISPATCHERS, Role.OFFICER)
    key = command.key
    terms = terms_of(party_on(_event(desk, command.target), key))
    if terms is None:
        refuse(f"A CHECK OF {key} NEEDS {NEEDS[key[0]]}")
    findings = local.search(SUBJECTS[key[0]], terms)
    return SearchedFor(desk.actor, desk.number, desk.edit, findings, terms)


@handles(CheckParty, prepare=_search)
def _check(desk: Desk, command: CheckParty) -> Reply:
    assert isinstance(desk, SearchedFor)
    event, key = _event(desk, command.target), command.key
    if terms_of(party_on(event, key)) != desk.terms:
        refuse(f"{key} HAS JUST BEEN CHANGED: CHECK IT AGAIN")
    check = inquire(
        actor=desk.actor,
        subject=SUBJECTS[key[0]],
        terms=desk.terms,
        findings=desk.findings,
        about=(event, key),
    )
    said = f"{check.message} ({key} ON {event})"
    return Reply(said, event, lines=check.lines, hit=desk.findings.hit)


@handles(ListParties, writes=False)
def _list(desk: Desk, command: ListParties) -> Reply:
    event, police = _event(desk, command.target), Audience.of(desk.actor).police_text
    parties, lines, read = listed(event.parties), [], []
    for party in parties:
        state = state_of(party)
        lines.append(f"{party['id']} {state['text']}")
        if police and state["check"]:
            *earlier, last = party["checks"]
            shown = [last, *(check for check in earlier if check["result"] == "hit")]
            lines.append(f"  {state['check']['text']}")
            lines += [f"    {line}" for check in shown for line in check["text"].splitlines()]
            read += [check["inquiry"] for check in shown]
    if read:
        # An answer can quote the warrant and gun lists, of which every reading is journalled.
        with writing(desk.actor, "read_checks"):
            note("checks_read", event.number, inquiries=read)
    said = f"PEOPLE AND VEHICLES ON {event}: {len(parties)}"
    as_listing = lines and desk.actor.role != Role.OFFICER
    return Reply(said, show="lines" if as_listing else "", lines=lines)
