import asyncio

from agency.journal import feed
from dispatch.live.relay import Relay


def test_a_web_process_passes_entries_on_only_once_another_has_greeted_it():
    async def story():
        relay, other, heard = Relay(), Relay(), asyncio.Queue()
        listening = asyncio.create_task(relay.listen(heard.put_nowait))

        async def after(greeter):
            while heard.empty():
                await feed.send({"seq": 1})
                await asyncio.sleep(0.01)
            await greeter.greet()
            await feed.send({"seq": 2})
            while await heard.get() != {"seq": 2}:
                pass
            return relay.has_company

        try:
            async with asyncio.timeout(30):
                return await after(relay), await after(other)
        finally:
            listening.cancel()
            await relay.close()

    assert asyncio.run(story()) == (False, True)
