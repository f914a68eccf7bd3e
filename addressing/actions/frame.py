"""The frame around every change to the geofile."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from uuid import uuid4

from django.db import OperationalError, connection, transaction
from django.utils import timezone

from addressing.changes import enter, stage
from addressing.lists import following
from addressing.lists.actions import link_warrants, tell_sweepers
from addressing.models import Revision, Street
from agency.actors import Actor
from agency.database.claims import refuse_if_claimed
from agency.errors import refuse
from agency.journal import writing
from agency.journal.record import Record, open_record
from agency.models import Role

GEOFILE_LOCK = 0x636164_02
PATIENCE_SECONDS = 8


@contextmanager
def changing_geofile() -> Iterator[None]:
    """One change at a time, under a lock of its own, so that dispatch never waits for it."""
    with transaction.atomic():
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [GEOFILE_LOCK])
        yield
        # Random, because a counter would repeat after a rollback and leave an index stale.
        Revision.objects.update_or_create(pk=1, defaults={"token": uuid4()})
        transaction.on_commit(link_warrants, robust=True)


@contextmanager
def correcting(
    actor: Actor, action: str, agreed: Collection[int] | None = None
) -> Iterator[Record]:
    """A change by hand. It is made first and journalled last, so the write lock is held briefly.

    `agreed` holds the list elements whose flags the actor knows that it stops. Stopping any other
    raises `WouldStrand`. With None, nobody is asked.
    """
    actor.require(Role.ADMIN)
    with transaction.atomic():
        refuse_if_claimed(Street, "the geofile")
        with connection.cursor() as cursor:
            cursor.execute(f"SET LOCAL lock_timeout = '{PATIENCE_SECONDS}s'")
            try:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [GEOFILE_LOCK])
            except OperationalError:
                refuse("The geofile is still taking in an earlier change. Try again shortly.")
            cursor.execute("SET LOCAL lock_timeout TO DEFAULT")
        draft = Record(now=timezone.now(), zone=None, action=action)
        token = open_record.set(draft)
        try:
            with changing_geofile():
                yield draft
        finally:
            open_record.reset(token)
        effects = following.follow_geofile()
        if agreed is not None and {e.pk for e in effects.stranded} - set(agreed):
            raise following.WouldStrand(effects.stranded)
        staged = stage(actor, following.ACTION, effects.changes)
        with writing(actor, action) as record:
            record.message = draft.message
            record.changes += draft.changes
            record.subjects |= draft.subjects
            enter(actor, action, staged)
    if staged:
        tell_sweepers()


def check_lists() -> None:
    """Catch what no change announced, such as a new rule for house numbers."""
    actor = Actor.system("geofile")
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [GEOFILE_LOCK])
        if not cursor.fetchone()[0]:
            return
        changes = following.follow_geofile().changes
        enter(actor, following.ACTION, stage(actor, following.ACTION, changes))
    link_warrants()
