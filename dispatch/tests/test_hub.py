import asyncio

from agency.journal import feed
from agency.models import User
from dispatch.live.access import Credential
from dispatch.live.followers import Follower
from dispatch.live.hub import Hub


def entry(seq):
    return {"seq": seq, "hash": f"{seq}", "previous_hash": f"{seq - 1}", "rows": [], "notices": []}


def test_an_entry_waits_for_those_right_behind_it_but_not_for_ever():
    async def story():
        hub, console = Hub(), Follower(Credential(User(role="dispatcher")))
        hub.seq, hub._hash, hub._loop = 0, "0", asyncio.get_running_loop()
        hub.followers.add(console)
        hub.offer(entry(1), hold=True)
        assert not console.wake.is_set()
        hub.offer(entry(2))
        assert console.wake.is_set() and len(console.next_frames(20, after=0)) == 2
        console.wake.clear()
        # The writer behind this one is refused, and so publishes nothing.
        hub.offer(entry(3), hold=True)
        await asyncio.wait_for(console.wake.wait(), 30)

    asyncio.run(story())


def test_only_a_second_writer_means_that_more_is_coming():
    with feed.expecting():
        with feed.expecting():
            assert feed.more_coming()
        assert not feed.more_coming()
