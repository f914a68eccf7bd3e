"""The journal: the one way to change anything, and the record of every change."""

from agency.journal.actions import (
    FIRST_HASH,
    WRITE_LOCK,
    Outcome,
    announce,
    first_time,
    head,
    journalled,
    note,
    now,
    writing,
)

__all__ = [
    "FIRST_HASH",
    "WRITE_LOCK",
    "Outcome",
    "announce",
    "first_time",
    "head",
    "journalled",
    "note",
    "now",
    "writing",
]
