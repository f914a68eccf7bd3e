"""Listing people and vehicles on an event, and keeping each one's checks with it.

Both events of a combined call always hold the same list, even once one is closed, so that P1 is
the same person on either radio. A stored party is replaced and never altered, because `save`
would miss a change inside it.
"""

from collections.abc import Mapping

from agency.actors import Actor
from agency.errors import refuse
from agency.journal import Outcome, journalled
from complaints.actions.hits import add_hits, find_hits, report_hits
from complaints.actions.timeline import tell_timeline
from complaints.models import HIT, Event
from complaints.parties.particulars import SORTS
from complaints.parties.rows import Check, Found, Party, described, has_hit, hot_texts, listed
from complaints.queries import same_call

MOST_PARTIES = 300
#: Of a party's checks, and of the former values of each particular.
MOST_KEPT = 10
LONGEST_ANSWER = 2000
BLANK = "(BLANK)"


def party_on(event: Event, key: str) -> Party:
    _require_no_duplicate(event)
    found = (one for one in listed(event.parties) if one["id"] == key)
    return next(found, None) or refuse(f"EVENT {event} HAS NO {key}: NL LISTS THEM")


@journalled
def add_party(*, actor: Actor, event: Event, letter: str, given: Mapping[str, str]) -> Outcome:
    """`given` has the role and the particulars. The lines tell of any hit on the hot list."""
    _require_no_duplicate(event)
    if len(event.parties) >= MOST_PARTIES:
        refuse(f"EVENT {event} HAS ITS LIMIT OF {MOST_PARTIES} PEOPLE AND VEHICLES")
    key = _next_id(event.parties, letter)
    blank = Party(id=key, role="", particulars={}, earlier={}, checks=[], removed=False)
    party = _with(blank, given)
    hits = _publish(actor, event, party, f"{key} ADDED: {described(party)}")
    return Outcome(f"ADDED {key} TO {event}", event, hits)


@journalled
def change_party(*, actor: Actor, event: Event, key: str, given: Mapping[str, str]) -> Outcome:
    old = party_on(event, key)
    was = old["particulars"] | {"role": old["role"]}
    changes = {name: text for name, text in given.items() if text != was.get(name, "")}
    if not changes:
        return Outcome("NOTHING CHANGED", event)
    told = (f"{n} {was.get(n, BLANK)} → {text or BLANK}" for n, text in changes.items())
    hits = _publish(actor, event, _with(old, changes), f"{key} {'; '.join(told)}".upper())
    return Outcome(f"CHANGED {key} ON {event}", event, hits)


@journalled
def remove_party(*, actor: Actor, event: Event, key: str, reads_hits: bool) -> Outcome:
    party = party_on(event, key)
    if party["checks"] and not reads_hits:
        refuse(f"POLICE HAVE CHECKED {key}, SO ONLY THEY REMOVE IT")
    _publish(actor, event, {**party, "removed": True}, f"{key} REMOVED: {described(party)}")
    return Outcome(f"REMOVED {key} FROM {event}", event)


def carry_parties(duplicate: Event, stays: Event) -> None:
    """The event that stays gains them under ids of its own. The caller saves it."""
    parties = list(stays.parties)
    had = {described(one): one for one in listed(parties)}
    for party in listed(duplicate.parties):
        # The duplicate's twin may have brought it already. Two that read alike here are still two.
        if same := had.pop(described(party), None):
            more = [check for check in party["checks"] if check not in same["checks"]]
            parties = _replacing(parties, {**same, "checks": [*same["checks"], *more]})
            continue
        key = _next_id(parties, party["id"][0])
        parties.append({**party, "id": key})
        for side in _sides(stays):
            _tell(side, party, f"{key} FROM DUPLICATE {duplicate}: {described(party)}")
    for side in _sides(stays):
        side.parties = parties
        if side.is_open and any(map(has_hit, listed(duplicate.parties))):
            side.alert_to(HIT)
    if stays.twin:
        stays.twin.save()


def begin_check(event: Event, key: str, check: Check) -> None:
    party = party_on(event, key)
    # When some must go, a hit is the last to.
    kept = sorted(party["checks"], key=lambda one: one["result"] == "hit")[1 - MOST_KEPT :]
    for side in _sides(event):
        side.parties = _replacing(side.parties, {**party, "checks": [*kept, check]})
        side.save()


def record_check(event: Event, inquiry: int, result: Found, text: str) -> list[Event]:
    """Put an answer with its party, wherever that is now. Returns the events that have it."""
    if len(text) > LONGEST_ANSWER:
        text = f"{text[:LONGEST_ANSWER]}\nTHE REST IS IN THE ASKER'S MESSAGE"

    def answered(check: Check) -> Check:
        return {**check, "result": result, "text": text} if check["inquiry"] == inquiry else check

    holders = []
    for one in same_call(event) if event.parties else ():
        parties: list[Party] = one.parties
        if any(check["inquiry"] == inquiry for party in parties for check in party["checks"]):
            one.parties = [
                {**party, "checks": [*map(answered, party["checks"])]} for party in parties
            ]
            one.save()
            holders.append(one)
    return holders


def _with(party: Party, given: Mapping[str, str]) -> Party:
    old = party["particulars"]
    known = {name: text for name, text in {**old, **given}.items() if text and name != "role"}
    if not known:
        refuse(f"SAY SOMETHING OF THE {SORTS[party['id'][0]].name.upper()}, AS IN DESC=RED")
    earlier = party["earlier"] | {
        name: [*party["earlier"].get(name, ()), old[name]][-MOST_KEPT:]
        for name in given.keys() & old.keys()
    }
    role = given.get("role", party["role"])
    return {**party, "role": role, "particulars": known, "earlier": earlier}


def _publish(actor: Actor, event: Event, party: Party, news: str) -> list[str]:
    """Store it on both sides and alert their dispatchers. Returns the hits that are new."""
    parties = _replacing(event.parties, party)
    hits = {entry: line for texts in hot_texts([party]) for entry, line in find_hits(texts).items()}
    fresh = [line for entry, line in hits.items() if entry not in event.hits]
    for side in _sides(event):
        side.parties = parties
        if side.is_open:
            side.alert_to_edit(actor, ["PEOPLE" if party["id"][0] == "P" else "VEHICLES"])
        add_hits(side, hits, alert=side.is_open)
        side.save()
        _tell(side, party, news)
    report_hits(event, fresh)
    return fresh


def _tell(event: Event, party: Party, news: str) -> None:
    tell_timeline(event, SORTS[party["id"][0]].name, news)


def _replacing(parties: list[Party], party: Party) -> list[Party]:
    return list(({one["id"]: one for one in parties} | {party["id"]: party}).values())


def _next_id(parties: list[Party], letter: str) -> str:
    return f"{letter}{sum(one['id'][0] == letter for one in parties) + 1}"


def _sides(event: Event) -> list[Event]:
    return [event, event.twin] if event.twin else [event]


def _require_no_duplicate(event: Event) -> None:
    if event.duplicate_of_id:
        refuse(f"EVENT {event} WAS CLOSED AS A DUPLICATE: USE {event.duplicate_of}")
