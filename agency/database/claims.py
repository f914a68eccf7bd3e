"""Keeps hand edits out of a table while an import is writing it.

Locks are taken in one order: claims (streets before list elements), the geofile's lock or the
reports', rows, and last the write lock. A hand edit may hold the write lock already, so it never
waits for a claim: it is refused.
"""

from zlib import crc32

from django.db.models import Model

from agency.database import sql
from agency.errors import refuse

_CLAIMS = 0x636164


def claim(model: type[Model]) -> None:
    """Have the table alone until the transaction ends. It waits, so take no write lock first."""
    sql.execute(f"SELECT pg_advisory_xact_lock({_key(model)})")


def refuse_if_claimed(model: type[Model], what: str) -> None:
    """Begin a hand edit. No import can claim the table until this transaction ends."""
    [(free,)] = sql.execute(f"SELECT pg_try_advisory_xact_lock_shared({_key(model)})")
    if not free:
        refuse(
            f"An import is working on {what} right now, so nothing was changed. "
            "Try again in a moment."
        )


def _key(model: type[Model]) -> str:
    return f"{_CLAIMS}, {crc32(model._meta.db_table.encode()) >> 1}"
