"""A dispatcher's console in Chromium with a full board: key to paint, push to paint, and memory.

The console holds every area and displays an event. A key is timed from the browser's own stamp on
its keydown, and a push from the stamp on the socket's message event, until a task posted from the
next animation frame runs, which is after that frame's style, layout and paint. Rasterizing and the
display's own delay are not counted. Keys come about ten a second, with no other traffic. Pushes are
whole calls worked from another connection, ten commands a second. Memory is the JavaScript heap
and the DOM nodes after a garbage collection, once the console's store of closed events is full,
and again after more calls.
"""

import asyncio
import shutil
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from random import Random

from playwright.sync_api import Page, sync_playwright

from bench import geofile
from bench.bigcity import BigCity
from bench.client import Consoles
from bench.figures import latency
from bench.shift import Room, Shift
from cadweb.tests.installation import Installation, wait_for

EVENTS, UNITS = 500, 700
AIM_MS = 50
PUSHES, PUSHES_A_SECOND = 150, 10
#: The console keeps the last 100 events that closed. A call is nine changes, and the timed
#: pushes count toward them.
FILLING, LONG_RUN = 810, 2000
TYPED = "CALLER SAYS THE MAN IN THE GRAY HOOD WENT NORTH ON FOOT TOWARD THE PARK WITH A BAG"

STOPWATCH = """
window.timed = { keys: [], pushes: [] };
const untilPainted = (times, { timeStamp }) => requestAnimationFrame(() => {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    times.push((performance.now() - timeStamp) / 1000);
    port1.close();
  };
  port2.postMessage(null);
});
addEventListener("keydown", (event) => untilPainted(timed.keys, event), true);
window.WebSocket = class extends WebSocket {
  constructor(url) {
    super(url);
    this.addEventListener("message", (event) => {
      for (const frame of event.data.split("\\n")) {
        if (frame.startsWith('{"type":"change"')) untilPainted(timed.pushes, event);
      }
    });
  }
};
"""
SIGN_IN = """
from django.test import Client
from agency.models import User
client = Client()
client.force_login(User.objects.get(serial="8002"))
for name, cookie in client.cookies.items():
    print(name, cookie.value)
"""


def find_chromium() -> str | None:
    return shutil.which("chromium") or shutil.which("chromium-browser")


def measure() -> Iterator[str]:
    if not (chromium := find_chromium()):
        yield "paint: not measured. It needs Chromium on PATH"
        return
    with Installation() as cad:
        room, session = prepare(cad)
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
            page = browser.new_page(viewport={"width": 1920, "height": 1080})
            _sit_down(page, cad.url, session)
            yield from _keys(page)
            yield from _pushes(page, room)
            yield _memory(page, room)


def prepare(cad: Installation) -> tuple[Room, list[str]]:
    """The room with its board full, and the name and value of its dispatcher's cookie."""
    city = BigCity(2000)
    cad.start()
    list(geofile.load(cad, city, 100))
    room = Room.staffed(cad, city)
    asyncio.run(room.fill_board(EVENTS, UNITS))
    return room, cad.run("shell", "-c", SIGN_IN).stdout.split()[-2:]


def _sit_down(page: Page, url: str, session: list[str]) -> None:
    page.context.add_cookies([{"name": session[0], "value": session[1], "url": url}])
    page.add_init_script(STOPWATCH)
    page.goto(f"{url}/dispatch")
    page.wait_for_selector("body[data-link=live][data-ready]")
    counts = [page.inner_text(f"#{name} .count") for name in ("events", "units")]
    events, units = ([int(word) for word in text.split() if word.isdecimal()] for text in counts)
    if sum(events) < EVENTS or units[-1] < UNITS:
        raise RuntimeError(f"The console lists too little: {counts}")
    page.locator("#events .row").first.click()
    page.wait_for_selector(".pane[data-active][data-view=event]")
    page.mouse.move(0, 0)
    page.wait_for_timeout(2000)


def _keys(page: Page) -> Iterator[str]:
    random = Random(6)
    for name, selector in (("command line", ".command input"), ("remark box", "[name=RE]")):
        box = page.locator(f".pane[data-active] {selector}")
        box.focus()
        _times(page, "keys")
        for key in TYPED:
            page.keyboard.press(key)
            page.wait_for_timeout(random.uniform(40, 120))
        if box.input_value() != TYPED:
            raise RuntimeError(f"The {name} holds {box.input_value()!r}")
        yield latency(f"key to paint in the {name}", _times(page, "keys", len(TYPED)), AIM_MS)
        box.clear()


def _pushes(page: Page, room: Room) -> Iterator[str]:
    _times(page, "pushes")
    _work(room, PUSHES, PUSHES_A_SECOND)
    name = f"push to paint with {EVENTS} events and {UNITS} units"
    yield latency(name, _times(page, "pushes", PUSHES), AIM_MS)


def _memory(page: Page, room: Room) -> str:
    devtools = page.context.new_cdp_session(page)

    def after(commands: int) -> tuple[int, float, int]:
        _work(room, commands)
        changes = len(_times(page, "pushes", commands))
        devtools.send("HeapProfiler.collectGarbage")
        heap = devtools.send("Runtime.getHeapUsage")["usedSize"] / 2**20
        return changes, heap, devtools.send("Memory.getDOMCounters")["nodes"]

    (_, heap, nodes), (changes, later_heap, later_nodes) = after(FILLING), after(LONG_RUN)
    return (
        f"a console's memory over {changes:,} changes: heap {heap:.1f} MB, then {later_heap:.1f};"
        f" {nodes:,} DOM nodes, then {later_nodes:,}"
    )


def _times(page: Page, kind: str, least: int = 0) -> list[float]:
    """Waits for a console that has fallen behind, or its slowest times would be left out."""
    wait_for(lambda: page.evaluate("(kind) => timed[kind].length", kind) >= least, kind)
    return list(page.evaluate("(kind) => timed[kind].splice(0)", kind))


def _work(room: Room, commands: int, rate: float | None = None) -> None:
    async def calls() -> None:
        async with Consoles(f"ws://127.0.0.1:{room.port}/ws/v1/live", room.dispatcher, 1) as seen:
            shift = Shift(room, seen)
            await (shift.at_rate(rate, commands) if rate else shift.flat_out(commands))

    # Playwright has this thread's event loop.
    with ThreadPoolExecutor(1) as thread:
        thread.submit(asyncio.run, calls()).result()
