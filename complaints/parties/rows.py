"""A party as its event stores it, and as it is shown."""

import re
from collections.abc import Iterable
from typing import Annotated, Literal, TypedDict

from agency.journal.record import Stamp
from complaints.parties.particulars import SORTS

Found = Literal["hit", "no_hit", "pending", "no_answer", "not_checked", "outdated"]
#: Only the state's own miss has the words NO HIT in it.
WORDS: dict[Found, str] = {
    "hit": "HIT",
    "no_hit": "NO HIT",
    "pending": "WAITING FOR THE STATE",
    "no_answer": "NO ANSWER: CHECK AGAIN",
    "not_checked": "STATE NOT CHECKED",
    "outdated": "CHANGED SINCE ITS CHECK",
}


class Check(TypedDict):
    inquiry: int
    terms: dict[str, str]
    at: Stamp
    result: Found
    #: The whole answer. It is in no live row.
    text: str


class Party(TypedDict):
    #: P1 or V1. One that was removed stays stored, so that its id never names another.
    id: str
    role: str
    particulars: dict[str, str]
    #: What each particular said before it was changed, for the search.
    earlier: dict[str, list[str]]
    checks: list[Check]
    removed: bool


class CheckState(TypedDict):
    result: Found
    hit: Annotated[bool, "Whether this check or an earlier one was a hit."]
    text: str
    at: Stamp


class PartyState(TypedDict):
    id: str
    role: str
    particulars: dict[str, str]
    text: Annotated[str, "The role and the particulars in one line."]
    checkable: bool
    check: Annotated[CheckState | None, "Null also for those who may not read a hit."]


def listed(parties: Iterable[Party], letter: str = "") -> list[Party]:
    return [one for one in parties if not one["removed"] and one["id"].startswith(letter)]


def described(party: Party) -> str:
    known, rules = party["particulars"], SORTS[party["id"][0]].particulars
    said = (rule.shown.format(known[name]) for name, rule in rules.items() if name in known)
    return f"{party['role'].upper()} {'; '.join(said)}"


def terms_of(party: Party) -> dict[str, str] | None:
    """What a check would ask. Half a plate or a guess at the surname would give a false miss."""
    known = party["particulars"]
    if plate := known.get("plate"):
        terms = {"plate": re.sub("[ -]", "", plate), "state": known.get("state", "")}
        return None if "?" in plate else terms
    last, first, *_ = (" ".join(p.split()) for p in f"{known.get('name', '')},".split(","))
    terms = {"last": last.replace(".", ""), "first": first.replace(".", "")}
    return terms | {"born": known.get("born", "")} if all(terms.values()) else None


def hot_texts(parties: Iterable[Party]) -> list[dict[str, str]]:
    """What the hot list is searched for, under the form fields whose rules apply."""
    return [
        {"VEH": known.get("plate", ""), "SUSP": known.get("vin", ""), "RE": known.get("desc", "")}
        for known in (party["particulars"] for party in listed(parties))
    ]


def has_hit(party: Party) -> bool:
    return any(check["result"] == "hit" for check in party["checks"])


def state_of(party: Party) -> PartyState:
    return {
        "id": party["id"],
        "role": party["role"],
        "particulars": party["particulars"],
        "text": described(party),
        "checkable": terms_of(party) is not None,
        "check": _check_of(party),
    }


def _check_of(party: Party) -> CheckState | None:
    """Neither a later check nor a change of name hides a hit."""
    if not party["checks"]:
        return None
    last, hit = party["checks"][-1], has_hit(party)
    result = last["result"] if last["terms"] == terms_of(party) else "outdated"
    text = f"HIT EARLIER; {WORDS[result]}" if hit and result != "hit" else WORDS[result]
    return {"result": result, "hit": hit, "text": text, "at": last["at"]}
