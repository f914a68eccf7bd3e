"""Checks the journal's chain, and holds it against hashes that were kept outside the database."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from agency.journal import FIRST_HASH
from agency.journal.models import JournalEntry

BATCH = 2000
MOST_NAMED = 50
_PRINTED = re.compile(r"^JOURNAL ([0-9]{1,18}) ([0-9a-f]{64})$", re.MULTILINE)


@dataclass(frozen=True)
class Witness:
    """An entry's hash, or the start of it, as it was seen earlier."""

    seq: int
    hash: str
    source: str


@dataclass
class Audit:
    entries: int = 0
    seq: int = 0
    hash: str = FIRST_HASH
    faults: list[str] = field(default_factory=list)
    fault_count: int = 0

    def fault(self, text: str) -> None:
        self.fault_count += 1
        if len(self.faults) < MOST_NAMED:
            self.faults.append(text)


def printed_in(folder: Path) -> Iterator[Witness]:
    """The hash at the head of each system failure record."""
    for file in sorted(folder.rglob("*.txt")):
        if found := _PRINTED.search(file.read_text(encoding="utf-8", errors="replace")):
            yield Witness(int(found[1]), found[2], file.name)


def verify(witnesses: Iterable[Witness] = ()) -> Audit:
    """A rewritten chain and a cut tail are sound in themselves. Only a witness shows them."""
    awaited = defaultdict(list)
    for witness in witnesses:
        if witness.seq:
            awaited[witness.seq].append(witness)
    audit = Audit()
    for entry in _entries():
        if entry.seq != audit.seq + 1:
            audit.fault(_missing(audit.seq + 1, entry.seq - 1))
        elif entry.previous_hash != audit.hash:
            audit.fault(f"Entry {entry.seq} does not follow from entry {audit.seq}.")
        if entry.hash != entry.digest():
            audit.fault(f"Entry {entry.seq} has been changed.")
        if other := [w for w in awaited.pop(entry.seq, ()) if not entry.hash.startswith(w.hash)]:
            audit.fault(
                f"Entry {entry.seq} had another hash in {other[0].source}:"
                " it or an earlier one has been rewritten."
            )
        audit.entries, audit.seq, audit.hash = audit.entries + 1, entry.seq, entry.hash
    if (last := max(awaited, default=0)) > audit.seq:
        source = awaited[last][0].source
        audit.fault(f"{_missing(audit.seq + 1, last)} The journal reached {last} in {source}.")
    return audit


def _missing(first: int, last: int) -> str:
    return (
        f"Entry {first} is missing." if first == last else f"Entries {first} to {last} are missing."
    )


def _entries() -> Iterator[JournalEntry]:
    entries = JournalEntry.objects.order_by("seq")
    batch = list(entries[:BATCH])
    while batch:
        yield from batch
        batch = list(entries.filter(seq__gt=batch[-1].seq)[:BATCH])
