"""A routed call stays with its writer, and one call never overwrites the last."""

import re

from playwright.sync_api import expect

from frontend.tests.console import ADDRESS, hold_commands


def calls(console):
    """Each open call's LOC and remarks, as the server has them."""
    remarks = sorted(console.stored("remark"), key=lambda row: row["id"])
    return {
        event["form"]["LOC"]: [row["text"] for row in remarks if row["event"] == event["number"]]
        for event in console.stored("event")
    }


def test_a_writer_keeps_asking_and_the_next_caller_never_lands_on_the_last(writer, dispatcher):
    boxes = [writer.field(name) for name in ("LOC", "TYPE", "RE", "WPN", "S2")]
    writer.fill_call("PROWLER")
    before = [box.bounding_box() for box in boxes]
    release = hold_commands(writer)
    writer.keys("<Control+Enter>", " WITH A KNIFE", "<Control+Enter>")
    assert release().startswith("UPDATED")
    expect(writer.field("RE")).to_be_focused()
    assert [box.bounding_box() for box in boxes] == before
    first = ["PROWLER", "WITH A KNIFE"]
    assert calls(writer) == {ADDRESS: first}

    writer.keys("GONE NORTH")
    writer.field("LOC").fill("602 MAIN")
    writer.keys("<Tab>", "BURG", "<Tab>", "<End>", " SECOND CALLER")
    expect(writer.pane.locator(".whose")).to_contain_text("Same call or new?")
    writer.reload().field("RE").focus()
    writer.keys("<Control+Enter>", "<Enter>", "<Control+Enter>")
    expect(writer.page.get_by_role("menu", name="Same call or new?")).to_be_visible()
    assert calls(writer) == {ADDRESS: first}
    writer.keys("<Alt+g>")
    expect(writer.answer).to_contain_text("NOT ROUTED YET")
    writer.keys("<Control+Enter>")
    expect(writer.answer).to_contain_text(re.compile(r"ROUTED \d{4}"))

    writer.keys("<Alt+h>")
    expect(writer.field("LOC")).to_have_value(ADDRESS)
    writer.field("LOC").fill("12301 BEACH")
    writer.keys("<Escape>", "UP", "<Enter>", "<ArrowDown>", "<Enter>")
    expect(writer.answer).to_contain_text("UPDATED")
    assert calls(writer) == {"12301 BEACH": [*first, "GONE NORTH"], "602 MAIN": ["SECOND CALLER"]}
