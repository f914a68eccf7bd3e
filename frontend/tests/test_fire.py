import re

from playwright.sync_api import expect


def test_a_combined_call_goes_to_a_second_alarm_and_fire_sees_no_police_list(
    seat, writer, dispatcher
):
    fire = seat("fire", "F")
    writer.fill_call("SMOKE FROM THE ROOF", kind="FIRE S")
    expect(writer.field("DPT")).to_have_value("C")
    expect(writer.pane.locator(".heading")).to_contain_text("POLICE AND FIRE")
    police, number = re.findall(r"\d{4}", writer.send("R.1.N"))
    try:
        dispatcher.keys("<F2>")
        expect(dispatcher.pane.locator(".lists")).to_contain_text("Failed to appear")
        expect(fire.row(number)).to_contain_text("Q/1")
        fire.keys("<F2>")
        expect(fire.remarks).to_have_text(["SMOKE FROM THE ROOF"])
        expect(fire.pane.locator(".heading")).to_contain_text("1ST ALARM")

        fire.pane.get_by_role("button", name="Event ▾").click()
        fire.page.get_by_role("menuitem", name="Raise to 2nd alarm").click()
        fire.page.get_by_role("button", name="Raise it").click()
        expect(fire.pane.locator(".heading")).to_contain_text("2ND ALARM")
        companies = fire.settled().partition("CARD CALLS FOR ")[2].split()
        assert len(companies) == 6
        assert fire.send(f"D..{'.'.join(companies[:5])}") == f"DISP: {' '.join(companies[:5])}"
        expect(dispatcher.remarks).to_have_text(["SMOKE FROM THE ROOF", "SECOND ALARM"])
        expect(dispatcher.row(police)).to_contain_text("NEW")

        writer.send(f"EN.{police}")
        writer.keys("<Tab>", "A CHILD INSIDE", "<Control+Enter>")
        expect(fire.remarks.last).to_have_text("A CHILD INSIDE")

        fire.pane.get_by_role("button", name=f"POLICE {police}").click()
        expect(fire.pane.locator(".heading h2")).to_contain_text(police)
        expect(fire.pane.locator(".facts")).to_contain_text("FLAGS --------")
        expect(fire.pane.locator(".lists li")).to_have_count(0)
        assert {event["location"]["flags"] for event in fire.stored("event")} == {"--------"}
    finally:
        fire.api("LO.F")
