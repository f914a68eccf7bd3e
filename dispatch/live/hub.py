"""One web process's view of the journal, fanned out to its own sockets in order.

An entry can arrive three ways: straight from a command that ran here, over Redis from another
process, or from polling the journal. Whichever comes first is used, and only polling is relied on.
"""

import asyncio
import logging
import math
from collections.abc import Awaitable, Callable
from contextlib import ExitStack

from addressing.verification import index
from agency import journal
from agency.actors import Actor
from agency.database import durability, lock, standby
from agency.journal import feed, restores
from agency.journal.record import Json
from dispatch.live import access, frames, watchdog
from dispatch.live.followers import REVOKED, TRY_AGAIN, Entry, Follower
from dispatch.live.relay import Relay
from dispatch.live.threads import Lane

POLL_SECONDS = 0.25
HEARTBEAT_SECONDS = 1.0
#: Its released name.
BEAT_SECONDS = HEARTBEAT_SECONDS
#: The longest that an entry waits for those right behind it, to go out with them in one write.
HOLD_SECONDS = 0.025
LOCK_WATCH_SECONDS = 0.5
#: How long a request waits for the write lock before it is answered as not confirmed.
PATIENCE_SECONDS = 4
UPKEEP_SECONDS = 30

log = logging.getLogger(__name__)


class Hub:
    def __init__(self) -> None:
        #: The last entry handed to the followers; None until the journal has been read once.
        self.seq: int | None = None
        self._hash = ""
        self._standby: standby.State | None = None
        self._durability: str | None = None
        self._watch, self._lock_is_stuck = lock.Watch(), False
        self._guarding = ExitStack()
        self.followers: set[Follower] = set()
        #: The users whose consoles have answered since the last tick.
        self.heard: set[int] = set()
        self._early: dict[int, Json] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self._polling, self._timing = Lane("poll"), Lane("timers")
        # The timers may wait for the write lock. What runs here only reads, and never does.
        self._watching = Lane("watch", threads=2)
        self._indexing = Lane("index")
        self._relay = Relay()
        self._holding: asyncio.TimerHandle | None = None
        self._heartbeat_at = 0.0
        self._kept_up_at = -math.inf

    @property
    def stalled(self) -> bool:
        """Whether commands cannot run, although the database may be answering."""
        return self._lock_is_stuck or watchdog.writes_are_refused()

    def start(self) -> None:
        self._loop = asyncio.get_running_loop()
        self.ready = asyncio.Event()
        feed.local_delivery = self._from_this_process
        lock.patience_seconds = PATIENCE_SECONDS
        self._guarding.enter_context(standby.guarded())
        self._spawn(self._repeat(self._poll, POLL_SECONDS))
        self._spawn(self._repeat(self._tick, HEARTBEAT_SECONDS))
        self._spawn(self._repeat(self._revoke, HEARTBEAT_SECONDS))
        self._spawn(self._repeat(self._watch_lock, LOCK_WATCH_SECONDS))
        self._spawn(self._repeat(self._read_geofile, HEARTBEAT_SECONDS))
        self._spawn(self._repeat(self._listen, HEARTBEAT_SECONDS))
        self._spawn(self._repeat(self._relay.greet, HEARTBEAT_SECONDS))

    async def stop(self) -> None:
        feed.local_delivery = None
        lock.patience_seconds = math.inf
        self._guarding.close()
        for task in self._tasks:
            task.cancel()
        await asyncio.wait(self._tasks, timeout=1)
        await self._relay.close()

    def offer(self, message: Json, *, hold: bool = False) -> None:
        """Deliver an entry if it is the next one, else hold it until those before it have come."""
        if self.seq is None or message["seq"] <= self.seq:
            return
        self._early[message["seq"]] = message
        while (following := self._early.pop(self.seq + 1, None)) is not None:
            if following["previous_hash"] != self._hash:
                # It belongs to another history. The next poll finds out which is the true one.
                break
            self.seq, self._hash = following["seq"], following["hash"]
            entry = Entry(following)
            for follower in self.followers:
                follower.take(entry)
        if not hold:
            self._release()
        elif self._holding is None:
            self._holding = self._loop.call_later(HOLD_SECONDS, self._release)

    def _release(self) -> None:
        if self._holding:
            self._holding.cancel()
            self._holding = None
        for follower in self.followers:
            if follower.unsent:
                follower.wake.set()

    def _from_this_process(self, message: Json) -> None:
        hold = feed.more_coming()

        def deliver() -> None:
            self.offer(message, hold=hold)
            if self._relay.has_company:
                self._spawn(feed.send(message))

        self._loop.call_soon_threadsafe(deliver)

    async def _listen(self) -> None:
        await self._relay.listen(self.offer)

    async def _poll(self) -> None:
        (head, digest), missed = await self._polling.run(_read_journal, self.seq, self._hash)
        if missed is None:
            # The first reading, or a restore or a promotion has taken back what was sent.
            self.seq, self._hash, self._early = head, digest, {}
            for follower in self.followers:
                follower.close(TRY_AGAIN)
            self.ready.set()
        for message in missed or ():
            self.offer(message)
        # A heartbeat vouches for the screen, so it goes out only once the journal is read.
        assert self.seq is not None
        if self.seq >= head and self._loop.time() - self._heartbeat_at >= HEARTBEAT_SECONDS:
            self._heartbeat_at = self._loop.time()
            frame = frames.heartbeat(self.seq, stalled=self.stalled)
            for follower in self.followers:
                follower.put(self.seq + 1, frame)
            self._release()

    async def _watch_lock(self) -> None:
        try:
            self._lock_is_stuck = await self._watching.run(self._watch.look)
        except Exception:
            self._lock_is_stuck = False  # unknown; the heartbeats stop, which says more
            raise

    async def _read_geofile(self) -> None:
        await self._indexing.run(index.keep_current)

    async def _revoke(self) -> None:
        if followers := list(self.followers):
            lapsed = await self._watching.run(access.lapsed, [f.credential for f in followers])
            for follower in followers:
                if follower.credential in lapsed:
                    follower.close(REVOKED)

    async def _tick(self) -> None:
        heard, self.heard = self.heard, set()
        await self._timing.run(watchdog.tick, heard)
        timers = [self._check_standby]
        if watchdog.failing or self._loop.time() - self._kept_up_at >= UPKEEP_SECONDS:
            self._kept_up_at = self._loop.time()
            timers += [self._check_durability, _remind_of_restore]
        for timer in timers:
            await self._timing.run(watchdog.run_alone, timer)

    def _check_standby(self) -> None:
        self._standby = standby.tell_of_change(self._standby)

    def _check_durability(self) -> None:
        self._durability = durability.tell_of_change(self._durability)

    async def _repeat(self, job: Callable[[], Awaitable[None]], seconds: float) -> None:
        failing = False
        while True:
            try:
                await job()
                failing = False
            except Exception as error:
                if not failing:
                    log.warning("%s failed and will be retried: %r", job.__name__, error)
                failing = True
            await asyncio.sleep(seconds)

    def _spawn(self, work: Awaitable[None]) -> None:
        task = asyncio.ensure_future(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)


def _remind_of_restore() -> None:
    if restores.reminder_is_due():
        restores.remind_of_restore(actor=Actor.system("timer"))


def _read_journal(seq: int | None, digest: str) -> tuple[tuple[int, str], list[Json] | None]:
    """The newest entry, and those after the given one: None if the journal does not hold that."""
    head = journal.head()
    if head == (seq, digest):
        return head, []
    if seq is None or frames.hash_at(seq) != digest:
        return head, None
    return head, frames.entries_after(seq)


hub = Hub()
