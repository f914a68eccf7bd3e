"""The status monitor, when it has more to show than it has room for."""

from collections.abc import Callable

from playwright.sync_api import expect

from frontend.tests.console import Console


def test_emergencies_all_fit_or_the_line_says_that_they_do_not(
    seat: Callable[..., Console], dispatcher: Console
) -> None:
    line = seat("manager", path="/monitor").page.locator("#critical")
    for count in range(1, 8):
        dispatcher.route("R.0.N")
        expect(line.locator("li")).to_have_count(count)
        cut = line.locator("ul").evaluate("list => list.scrollHeight > list.clientHeight + 1")
        says = line.evaluate("line => getComputedStyle(line, '::after').content")
        assert cut == ("NOT ALL SHOWN" in says) == (count == 7)


def test_waiting_calls_that_do_not_fit_are_the_least_urgent(
    seat: Callable[..., Console], dispatcher: Console
) -> None:
    waiting = seat("manager", path="/monitor").page.locator("#waiting")
    waiting.locator(".beats").evaluate("list => list.style.cssText = 'height: 90px; width: 250px'")
    urgent = dispatcher.route("R.1.N", BEAT="07")
    expect(waiting.locator("h3")).to_have_text("BEAT 07")
    for _ in range(9):
        dispatcher.route("R.4.N", BEAT="02")
    expect(waiting.locator("li")).to_have_count(10)
    expect(waiting).to_have_attribute("data-overflowing", "")
    expect(waiting.locator("h3")).to_have_text("MOST URGENT FIRST")
    expect(waiting.locator("li").first).to_have_attribute("data-event", urgent)
