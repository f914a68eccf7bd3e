"""What the hub keeps for each socket. A slow one holds up only itself."""

import asyncio
from collections import deque
from functools import cached_property

from agency.actors import Actor
from agency.journal.record import Json
from dispatch.audience import Audience
from dispatch.live import frames
from dispatch.live.access import Credential
from dispatch.mobile.queries import CarView, interests, touched
from dispatch.mobile.surroundings import Around, Glimpses, Surroundings, glimpses

#: A socket this many frames behind is closed, and catches up from the journal when it returns.
MOST_UNSENT = 2000

REVOKED = 4401
TRY_AGAIN = 1013


class Entry:
    """A journal entry on its way out. What several sockets need of it is worked out once."""

    def __init__(self, message: Json) -> None:
        self.seq: int = message["seq"]
        self._message = message
        self._frames: dict[Audience, str] = {}

    def frame(self, audience: Audience) -> str:
        if (frame := self._frames.get(audience)) is None:
            frame = self._frames[audience] = frames.change(audience, self._message)
        return frame

    @cached_property
    def touched(self) -> set[str]:
        return touched(self._message["rows"])

    @cached_property
    def glimpses(self) -> Glimpses:
        return glimpses(self._message["rows"])


class Follower:
    """A console, which is sent every entry."""

    def __init__(self, credential: Credential) -> None:
        self.credential = credential
        self.audience = Audience.of(Actor.of(credential.user))
        self.unsent: deque[tuple[int, str]] = deque()
        self.wake = asyncio.Event()
        self.close_code: int | None = None

    def take(self, entry: Entry) -> None:
        self.put(entry.seq, entry.frame(self.audience))

    def put(self, seq: int, frame: str) -> None:
        if len(self.unsent) >= MOST_UNSENT:
            self.close(TRY_AGAIN)
        elif self.close_code is None:
            self.unsent.append((seq, frame))

    def next_frames(self, most: int, *, after: int) -> list[str]:
        """Takes so many off the queue, and drops those that the socket was sent on joining."""
        taken = [self.unsent.popleft() for _ in range(min(most, len(self.unsent)))]
        return [frame for seq, frame in taken if seq > after]

    def close(self, code: int) -> None:
        self.close_code = code
        self.unsent.clear()
        self.wake.set()


class Car(Follower):
    """An officer's terminal. It gets no entries: one that concerns it has its view read again."""

    def __init__(self, credential: Credential) -> None:
        super().__init__(credential)
        self.stale = True
        self._interests: set[str] = set()
        #: What was touched while the view was being read, when its interests were not yet known.
        self._meanwhile: set[str] = set()

    def take(self, entry: Entry) -> None:
        if self.stale:
            self._meanwhile |= entry.touched
        elif not self._interests.isdisjoint(entry.touched):
            self.stale = True
            self.wake.set()

    def has_read(self, view: CarView) -> None:
        self._interests = interests(self.credential.user.serial, view)
        self.stale = not self._interests.isdisjoint(self._meanwhile)
        self._meanwhile = set()


class CarWithSurroundings(Car):
    """It also follows the other units and the waiting calls, which never makes its view stale."""

    def __init__(self, credential: Credential) -> None:
        super().__init__(credential)
        self.surroundings: Surroundings | None = None
        self._early: list[Entry] = []
        self._view: CarView | None = None
        self._sent: Around | None = None
        self._moved = True

    def take(self, entry: Entry) -> None:
        super().take(entry)
        if self.surroundings:
            self._moved |= self.surroundings.follow(entry.seq, entry.glimpses)
        else:
            self._early.append(entry)

    def has_read(self, view: CarView) -> None:
        super().has_read(view)
        self._view, self._moved = view, True

    def has_looked(self, surroundings: Surroundings) -> None:
        for entry in self._early:
            surroundings.follow(entry.seq, entry.glimpses)
        self.surroundings, self._early = surroundings, []

    def news(self) -> Around | None:
        """The frame, if it differs from the last. No change wakes the socket: a heartbeat does."""
        if not (self._moved and self.surroundings and self._view):
            return None
        before, self._sent, self._moved = self._sent, self.surroundings.seen_from(self._view), False
        return None if self._sent == before else self._sent
