"""A client's copy of the board, kept by the rules of docs/api.md."""

import orjson

from agency.actors import Actor
from dispatch.audience import Audience
from dispatch.live import frames
from dispatch.live.board import snapshot
from dispatch.tests.changes import apply


class Replica:
    def __init__(self, user):
        self.audience = Audience.of(Actor.of(user))
        self.seq, self.rows = self.fresh()

    def fresh(self):
        return orjson.loads(orjson.dumps(snapshot(self.audience)))

    def follow(self):
        """Apply what the journal has gained, and return the notices in it."""
        notices = []
        for message in frames.entries_after(self.seq):
            change = orjson.loads(frames.change(self.audience, message))
            assert change["after"] == self.seq
            apply(self.rows, change)
            self.seq = change["seq"]
            notices += change["notices"]
        return notices

    def assert_current(self):
        self.follow()
        assert [self.seq, self.rows] == self.fresh()
