"""An event with 500 timeline entries: the server's answer, and its display at a console.

The event has remarks, edits and two units' statuses and places. The display is timed in Chromium,
from the keydown that sends `EN` until the frame that has the newest entry is painted. The page is
loaded afresh for each round, so that the console holds none of the timeline.
"""

import asyncio
import time
from collections.abc import Iterator
from itertools import cycle, islice
from random import Random

from playwright.sync_api import Page, sync_playwright

from bench import paint
from bench.client import Http
from bench.figures import latency
from bench.shift import Room
from cadweb.tests.installation import Installation

ENTRIES, ROUNDS, AIM_MS = 500, 20, 100
#: Among the newest entries. It is no remark, because remarks come with the answer to `EN`.
LAST_PLACE = "THE FAR END OF THE STORY"

STOPWATCH = """(words) => {
  const pane = document.querySelector(".pane[data-active]");
  window.displayed = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) => {
    const look = () => {
      if (!pane.textContent.includes(words)) return requestAnimationFrame(look);
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve((performance.now() - timeStamp) / 1000);
      port2.postMessage(null);
    };
    requestAnimationFrame(look);
    setTimeout(resolve, 10000, null);
  }, { capture: true, once: true }));
}"""


def measure() -> Iterator[str]:
    with Installation() as cad:
        room, session = paint.prepare(cad)
        number = asyncio.run(_write_story(room))
        yield from asyncio.run(_ask(room, number, ROUNDS))
        if not (chromium := paint.find_chromium()):
            yield "the timeline's display: not measured. It needs Chromium on PATH"
            return
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
            page = browser.new_page(viewport={"width": 1920, "height": 1080})
            page.context.add_cookies([{"name": session[0], "value": session[1], "url": cad.url}])
            times = [_display(page, cad.url, number) for _ in range(ROUNDS)]
            yield latency(f"an event with {ENTRIES} entries, from EN to paint", times, AIM_MS)


async def _write_story(room: Room) -> str:
    async with Http(room.port, room.dispatcher) as radio:
        number: str = (await radio.command("R.2", **room.form(Random(7))))["event"]["number"]
        await radio.command(f"D.{number}.U0.U1")
        remark = "N.U0.THE MAN IN THE GRAY HOOD WENT NORTH ON FOOT, REPORT {}"
        lines = (remark, "A.U0", "UL.U1.GATE {}", "I.U0", f"CH.{number}.TAC{{}}")
        for at, line in enumerate(islice(cycle(lines), ENTRIES)):
            await radio.command(line.format(at))
        await radio.command(f"UL.U1.{LAST_PLACE}")
        # Arriving ends the unit's own location, so only the timeline has those words.
        await radio.command("A.U1")
    return number


async def _ask(room: Room, number: str, rounds: int) -> list[str]:
    whole, following = [], []
    async with Http(room.port, room.dispatcher) as radio:
        for _ in range(rounds):
            start = time.perf_counter()
            answer = await radio.request(f"events/{number}/timeline")
            whole.append((read := time.perf_counter()) - start)
            await radio.request(f"events/{number}/timeline?after={answer['seq']}")
            following.append(time.perf_counter() - read)
    if len(answer["entries"]) < ENTRIES:
        raise RuntimeError(f"The timeline has only {len(answer['entries'])} entries")
    return [
        latency(f"a timeline of {len(answer['entries'])} entries over HTTP", whole),
        latency("asking it for news when there is none", following),
    ]


def _display(page: Page, url: str, number: str) -> float:
    if page.url.startswith(url):
        # A console that is reloaded would display its last event again.
        page.keyboard.press("F8")
    page.goto(f"{url}/dispatch")
    page.wait_for_selector("body[data-link=live][data-ready]")
    page.locator(".pane[data-active] .command input").fill(f"EN.{number}")
    page.wait_for_timeout(500)
    if LAST_PLACE in (page.text_content(".pane[data-active]") or ""):
        raise RuntimeError("The console has the timeline before it was asked for")
    page.evaluate(STOPWATCH, LAST_PLACE)
    page.keyboard.press("Enter")
    if (seconds := page.evaluate("displayed")) is None:
        raise RuntimeError("The console did not display the timeline's newest entries")
    return float(seconds)
