"""Two calls of a shift, taken and worked by keyboard alone, and what the others see of them."""

import re

import pytest
from playwright.sync_api import expect

from frontend.tests.console import ADDRESS

PHONE = "555-0963"


@pytest.fixture
def car(seat, dispatcher):
    """The phone of 2B3."""
    officer = seat("officer", viewport={"width": 390, "height": 780})
    yield officer.page
    for reader in (dispatcher, officer):
        while reader.api("RM")["lines"]:
            pass


def route(writer):
    writer.keys("<Control+Enter>")
    expect(writer.answer).to_contain_text("ROUTED")
    return writer.pane.locator(".heading h2").inner_text()


def test_a_corrected_address_and_a_knife_reach_the_dispatcher_and_the_car(writer, dispatcher, car):
    writer.fill_call("MAN IN THE YARD", "602 MAIN", "prowler")
    number = route(writer)
    dispatcher.send(f"EN.{number}")
    dispatcher.send("D..2B3")
    dispatcher.send("E.2B3")
    expect(writer.pane.locator(".assigned")).to_contain_text("2B3 En route")

    writer.keys("<Shift+Tab>", "<Shift+Tab>", f"{ADDRESS} #123A", "<Tab>", "<Tab>", "<Tab>")
    writer.keys("KNIFE", "<Control+Enter>")
    expect(writer.page.get_by_role("menu", name="Same call or new?")).to_be_visible()
    expect(writer.pane.locator(".facts")).to_contain_text(re.compile("BT 02.*WARRANT, GUN"))
    expect(car.locator(".call h2")).to_contain_text("602 MAIN")
    writer.keys("<Alt+j>")

    for news in ("NEW ADDRESS: 12345 BEACH BLVD #123A", "WEAPON: KNIFE"):
        expect(car.locator("#changes")).to_contain_text(news)
    expect(car.get_by_text("WARRANT, GUN", exact=True)).to_be_in_viewport()
    alert = dispatcher.pane.locator(".heading .alert")
    expect(alert).to_contain_text(re.compile("LOCATION CHANGED BY P1:.* WPN"))
    expect(dispatcher.pane.locator(".remarks .pressing .said")).to_have_text(
        [re.compile("LOC 602 MAIN.* → 12345 BEACH"), "WPN (BLANK) → KNIFE"]
    )
    expect(dispatcher.pane.locator(".lists [data-flag]")).to_contain_text(["WARRANT", "GUN"])
    assert alert.evaluate("mark => mark.scrollWidth <= mark.clientWidth")

    writer.keys("<Alt+p>", "<ArrowDown>", "<Enter>", "su", "<Tab>", "d0e, jo", "<Tab>", "<Tab>")
    writer.keys("34", "<Enter>")
    expect(writer.answer).to_contain_text("MUST BE LAST, FIRST")
    expect(writer.line).to_have_value(re.compile("AGE=34"))
    writer.keys("<Alt+p>", "<ArrowDown>", "<ArrowDown>", "<Enter>", "su", "<Tab>", "demo211")
    writer.keys("<Enter>")
    expect(writer.field("WPN")).to_be_focused()
    expect(car.locator("#changes")).to_contain_text("SUSPECT DEMO211")
    expect(dispatcher.pane.locator(".parties")).to_contain_text("Alt F checks")
    dispatcher.keys("<Alt+f>")
    expect(dispatcher.pane.locator(".parties .mark.danger")).to_have_text("HIT")
    expect(car.locator(".party .mark.danger")).to_have_text("HIT")

    writer.fill_call("ANOTHER CALLER", "610 MAIN ST")
    expect(dispatcher.row(route(writer))).to_contain_text("610 MAIN ST")
    expect(dispatcher.row(number)).to_contain_text("12345 BEACH BLVD #123A")
    expect(dispatcher.remarks).to_have_text(["MAN IN THE YARD"])


def test_a_fourth_call_shows_its_flags_its_past_and_its_neighbors(writer, dispatcher, car):
    past = [writer.route(TYPE="SUSP", PHN=PHONE, WPN=weapon) for weapon in ("", "BAT", "")]
    for number in past:
        assert dispatcher.api("CA", event=number)["ok"]
    next_door = [writer.route(LOC="12301 BEACH", TYPE=kind)[-4:] for kind in ("BURG", "SUSP")]

    writer.fill_call("HE IS BACK", kind="domestic")
    expect(writer.pane.locator(".type-name")).to_contain_text(re.compile("Not a type. Try .*DV"))
    writer.keys("<Shift+Tab>", "dv", *["<Tab>"] * 7, PHONE, "<Tab>")
    expect(writer.pane.locator(".facts")).to_contain_text("WARRANT, GUN")
    expect(writer.pane.locator(".duplicate")).to_contain_text(next_door)
    expect(writer.pane.locator("[data-field=PHN] .prior")).to_have_text("PRIOR 3")
    here, phoned = writer.pane.locator(".earlier-events").all()
    expect(phoned).to_contain_text("SUSP BAT (HERE)")
    for line in (here, phoned):
        expect(line.locator(".warning").first).to_be_in_viewport(ratio=0.9)

    writer.keys("<Alt+9>")
    armed = writer.pane.locator(f".listing [data-event='{past[1]}']")
    expect(armed).to_contain_text(re.compile("WPN BAT.*CANCELED"))
    writer.keys("<Alt+9>")
    expect(writer.answer).to_have_text(f"FROM {PHONE}: 3 EVENTS")
    writer.keys("<Alt+9>", "NEXT DOOR")
    expect(writer.field("ADR")).to_have_value("NEXT DOOR")
    number = route(writer)
    expect(writer.pane.locator(".facts")).to_contain_text("WARRANT, GUN")

    dispatcher.send(f"EN.{number}")
    expect(dispatcher.pane.locator(".duplicate")).to_contain_text(next_door)
    for flag in "WG":
        expect(dispatcher.pane.locator(f".lists [data-flag={flag}]")).to_be_in_viewport(ratio=0.9)
    expect(dispatcher.pane.locator(".earlier-events .warning").first).to_be_in_viewport(ratio=0.9)
    dispatcher.send("D..2B3")
    dispatcher.keys("<Alt+9>")
    expect(dispatcher.pane.locator(f".listing [data-event='{past[1]}']")).to_contain_text("BAT")
    expect(car.get_by_text("WARRANT, GUN", exact=True)).to_be_in_viewport()
    expect(car.locator(".lists")).to_contain_text("Kept in the bedroom")
