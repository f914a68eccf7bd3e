"""A danger is never off the screen, and what is cut off says so with a count."""

import re

from playwright.sync_api import expect

FLAGGED = "12345 BEACH #123A"
LONG = "TALL, GRAY COAT, BLACK CAP, LIMPING, AND LAST SEEN BY THE POOL WITH A RED BACKPACK " * 2
#: How many lines of text in these elements are whole, and under nothing else.
LINES_IN_SIGHT = """(nodes) => {
  const lines = new Set();
  for (const node of nodes) {
    const range = new Range();
    range.selectNodeContents(node);
    for (const { left, right, top, bottom } of range.getClientRects()) {
      const spots = [[left + 2, top + 2], [right - 2, bottom - 2]];
      const seen = spots.every((spot) => node.contains(document.elementFromPoint(...spot)));
      if (seen) lines.add(Math.round(top));
    }
  }
  return lines.size;
}"""
CUT = """(nodes) => nodes.filter((node) => {
  const { left, top, bottom } = node.getBoundingClientRect();
  return [top + 3, bottom - 3].some((y) => !node.contains(document.elementFromPoint(left + 9, y)));
}).length"""
#: Takes the room of the bar for unsent cards, one more bar, and two lines in each pane.
CROWD = """() => {
  const spacer = (height) => {
    const node = document.createElement("div");
    node.className = "spacer";
    node.style.cssText = `flex: none; height: ${height}rem`;
    return node;
  };
  document.querySelector("main").after(spacer(2.6 + 1.9));
  for (const notes of document.querySelectorAll(".dispatcher .notes")) notes.prepend(spacer(2.5));
}"""
SOME_FRAMES = "async () => { for (let n = 4; n--; ) await new Promise(requestAnimationFrame); }"
APPLY = """async (changes) => {
  (await import("/static/frontend/js/link/store.js")).board.apply(changes);
}"""


def put(console, kind, key, rows):
    """On this screen's board alone."""
    console.page.evaluate(APPLY, [{"kind": kind, "key": row[key], "state": row} for row in rows])


def test_the_newest_remarks_keep_five_lines_and_the_rest_is_counted(writer, dispatcher):
    for _ in range(3):
        number = writer.route(LOC=FLAGGED, SUSP=LONG, VEH=LONG, RE=LONG)
    for remark in (*[LONG] * 4, "ONE", "TWO", "THREE", "FOUR", "HE HAS A KNIFE"):
        assert writer.api("UP", event=number, form={"RE": remark})["ok"]
    for command in (f"D.{number}.2B3", *["E.2B3", "A.2B3"] * 12, "EM.2B4"):
        assert dispatcher.api(command)["ok"]
    try:
        # The dispatcher's pane is alone at first, and then shares the screen with the other.
        for console, keys in ((dispatcher, []), (dispatcher, ["<F9>"]), (writer, [])):
            console.keys(*keys)
            console.send(f"EN.{number}")
            expect(console.pane.locator(".remarks li").last).to_contain_text("2B3")
            pane = console.pane
            expect(pane.locator(".duplicate")).to_have_count(2)
            if console is dispatcher:
                expect(pane.locator(".lists [data-flag]")).to_have_count(2)
            for crowded in (False, True):
                if crowded:
                    console.page.evaluate(CROWD)
                console.page.evaluate(SOME_FRAMES)
                assert console.remarks.evaluate_all(LINES_IN_SIGHT) >= 5
                assert console.remarks.last.evaluate_all(LINES_IN_SIGHT) == 1
                for parts, noun in {
                    ".remarks [data-kind=remark]": "remark",
                    ".in-full": "long field",
                    ".duplicate": "duplicate",
                    ".lists li": "flag",
                }.items():
                    said = re.search(rf"(\d+) {noun}", pane.locator(".cut").inner_text())
                    assert int(said[1] if said else 0) == pane.locator(parts).evaluate_all(CUT)
            console.page.evaluate("document.querySelectorAll('.spacer').forEach((n) => n.remove())")
            console.keys("<Alt+o>")
            expect(pane.locator("pre")).to_contain_text(f"SUSP {LONG.strip()}")
    finally:
        for command in ("AK.2B4", "EO.2B4"):
            dispatcher.api(command)


def test_a_summary_scrolled_away_from_an_urgent_call_names_it(dispatcher):
    dispatcher.route("R.4.N")
    (call,) = dispatcher.stored("event")
    waiting = [call | {"number": f"99-00{key}", "state": "waiting"} for key in range(9000, 9040)]
    put(dispatcher, "event", "number", waiting)
    cut = dispatcher.page.locator("#events .beyond")
    expect(cut).to_contain_text(re.compile(r"\d\d below"))
    dispatcher.page.locator("#events .rows").evaluate("list => list.scrollTo(0, 9999)")
    urgent = dispatcher.route("R.1.N")
    expect(cut).to_contain_text(re.compile(rf"\d\d above.*Q/1 {urgent[-4:]}"))
    cut.click()
    expect(dispatcher.row(urgent)).to_be_in_viewport(ratio=0.9)


def test_many_alerts_are_counted_and_hide_nothing_else_that_is_due(seat):
    alerts = [{"id": key, "at": "2026-01-01T00:00:00Z", "text": LONG} for key in range(900, 930)]
    overview = seat("supervisor", path="/supervisor")
    put(overview, "alert", "id", alerts)
    expect(overview.page.locator("#alerts")).to_have_attribute("data-cut", re.compile(r"\d\d more"))
    console = seat("supervisor", path="/dispatch")
    put(console, "alert", "id", alerts)
    expect(console.page.locator("#due .due")).to_have_text([re.compile(r"3\d ALERTS")])


def test_a_places_name_and_use_stand_beside_its_address(seat, dispatcher):
    number = dispatcher.route(LOC="POOL SUPPLY")
    dispatcher.send(f"EN.{number}")
    monitor = seat("manager", path="/monitor").page
    named = "POOL SUPPLY · STORE"
    expect(monitor.locator(f"[data-event='{number}']")).to_contain_text(named)
    dispatcher.send("D..2B3")
    car = seat("officer").page.locator("#assignment")
    for part in (dispatcher.row(number), dispatcher.unit("2B3"), dispatcher.pane, car):
        expect(part).to_contain_text(named)
    expect(monitor.locator("[data-unit='2B3']")).to_contain_text(named)


def test_a_heading_has_the_whole_number_and_an_old_event_says_so(seat, dispatcher):
    number = dispatcher.route()
    dispatcher.send(f"EN.{number[-4:]}")
    heading = dispatcher.pane.locator(".heading")
    expect(heading.locator("h2")).to_have_text(number)
    dispatcher.send("D..2B3")
    assert re.search(r"CASE \d\d-\d{6}", dispatcher.send("M.2B3"))
    dispatcher.send("C.2B3.052C")
    expect(heading).not_to_contain_text("OLD")

    page = seat("supervisor", path=f"/events/{number}").page
    expect(page.locator("main")).not_to_contain_text(re.compile(r"\b(OLD|OCA)\b"))
    before = page.evaluate("new Date(Date.now() - 3 * 86400e3).toISOString().slice(0, 10)")
    page.goto(f"/events?until={before}")
    page.locator("tbody a").first.click()
    expect(page.locator("h1")).to_contain_text(re.compile(r"OLD · CLOSED \d{4}-\d\d-\d\d"))
    dispatcher.send(f"EN.{page.title()[:9]}")
    expect(heading).to_contain_text(re.compile(r"OLD [A-Z]{3} \d\d \d{4}"))
