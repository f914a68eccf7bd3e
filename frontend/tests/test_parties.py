from playwright.sync_api import expect


def test_a_type_shows_its_questions_and_people_are_listed_and_checked_by_keyboard(
    writer, dispatcher
):
    writer.keys("<F8>", "12345 BEACH", "<Tab>", "dui")
    expect(writer.pane.get_by_role("option").first).to_contain_text("DWI")
    writer.keys("<Control+a>", "shooting")
    expect(writer.field("DPT")).to_have_value("C")
    writer.keys("<Control+a>", "domestic violence")
    expect(writer.page.locator("#questions")).to_contain_text("Are there any weapons?")
    writer.keys("<Control+a>", "larceny")
    assert "CASE" in writer.send("RP.062")
    expect(writer.field("DPT")).to_have_value("P")

    dispatcher.send(f"EN.{writer.route()}")
    line = dispatcher.pane.locator(".parties")
    expect(line).to_be_hidden()
    dispatcher.keys("<Alt+p>", "<ArrowDown>", "<ArrowDown>", "<Enter>", "su", "<Tab>", "demo211")
    dispatcher.keys("<Enter>")
    expect(line).to_contain_text("SUSPECT DEMO211")
    dispatcher.keys("<Alt+f>")
    expect(line.locator(".mark.danger")).to_have_text("HIT")
    dispatcher.keys("<Alt+p>", "<ArrowUp>", "<ArrowUp>", "<Enter>", "<ArrowDown>", "<ArrowDown>")
    dispatcher.keys("<Enter>", "<Tab>", "<Tab>", "wa", "<Enter>")
    expect(line).to_contain_text("HIT EARLIER")
    expect(dispatcher.pane.locator(".echo")).to_contain_text(".V1.STATE=WA", ignore_case=True)
    dispatcher.send("RM")
