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
