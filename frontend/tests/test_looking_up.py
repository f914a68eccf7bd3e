from playwright.sync_api import expect


def test_a_dispatcher_runs_a_plate_from_its_mask_and_reads_the_hit(dispatcher):
    dispatcher.keys("<Alt+l>", "<ArrowDown>", "<Enter>", "demo503", "<Enter>")
    expect(dispatcher.answer).to_contain_text("THE ANSWER IS IN YOUR QUEUE")
    dispatcher.send("ML")
    expect(dispatcher.pane.locator("pre")).to_contain_text("HIT: PLATE DEMO503")


def test_a_watch_logs_on_with_the_mouse(dispatcher):
    page = dispatcher.page
    page.get_by_role("button", name="Log on a watch").click()
    for question, choice in enumerate(("EVE", "N", "MON")):
        page.get_by_role("dialog").get_by_role("combobox").nth(question).select_option(choice)
    page.get_by_role("button", name="Log on", exact=True).click()
    expect(dispatcher.answer).to_have_text("WATCH EVE MON: 3 LOGGED ON ERR: 4N1")
    for name in ("4N2", "4N3", "4N4"):
        expect(dispatcher.unit(name)).to_be_visible()
        assert dispatcher.api(f"LO.{name}")["ok"]
