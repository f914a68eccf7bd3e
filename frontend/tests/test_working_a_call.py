import re

from playwright.sync_api import expect


def test_two_people_work_a_call_by_keyboard_alone(writer, dispatcher):
    writer.fill_call("CAME IN BY THE REAR WINDOW")
    expect(writer.pane.locator(".verdict")).to_contain_text("ADDR. VERIFIED")
    expect(writer.pane.locator(".facts")).to_contain_text("12345 BEACH BLVD")
    number = re.search(r"ROUTED (\d{4}) TO N", writer.send("R.2.N"))[1]
    expect(writer.pane.locator(".heading h2")).to_contain_text(number)

    expect(dispatcher.row(number)).to_contain_text("Q/2")
    expect(dispatcher.page.locator("#queue")).to_have_text("QUEUE 1")
    dispatcher.keys("<F2>")
    expect(dispatcher.remarks).to_have_text(["CAME IN BY THE REAR WINDOW"])
    assert dispatcher.send("d..2b3.2b4") == "DISP: 2B3 2B4"
    dispatcher.send("A.2B3")
    expect(dispatcher.unit("2B3")).to_contain_text("At scene")
    expect(writer.pane.locator(".assigned")).to_contain_text("2B3 At scene")
    dispatcher.send("C.2B4.X")
    expect(dispatcher.pane.locator(".assigned")).to_contain_text("// 2B4")
    dispatcher.keys("C.2B3.052C")
    expect(dispatcher.pane.locator(".hint")).to_contain_text("issues a case number")
    dispatcher.keys("<Enter>")

    expect(dispatcher.pane.locator(".heading")).to_contain_text(re.compile(r"CASE \d\d-\d{6}"))
    expect(dispatcher.row(number)).to_have_count(0)
    expect(writer.page.locator(f"#recent [data-event$='{number}']")).to_contain_text("C/2")


def test_a_newcomer_works_a_call_by_mouse_and_sees_each_command(writer, dispatcher):
    number = writer.route()
    page = dispatcher.page
    dispatcher.row(number).click()
    expect(dispatcher.pane.locator(".echo")).to_have_text(f"Q.{number[-4:]}")
    expect(dispatcher.row(number)).to_contain_text("W/2")
    dispatcher.pane.locator(".available [data-unit='2B3']").click()
    page.get_by_role("menuitem", name="Dispatch to").click()
    expect(dispatcher.unit("2B3")).to_contain_text("Dispatched")
    dispatcher.unit("2B3").click()
    page.get_by_role("menuitem", name="Clear with a code").click()
    page.get_by_label("MIR code").select_option("052")
    page.get_by_label("Disposition").select_option("C")
    page.get_by_role("button", name="Clear", exact=True).click()
    expect(dispatcher.pane.locator(".echo")).to_have_text("C.2B3.052C")
    expect(dispatcher.pane.locator(".heading")).to_contain_text("CASE")


def test_a_refusal_leaves_the_line_and_form_and_marks_the_field(writer):
    writer.fill_call("STILL HERE", kind="ZZZ")
    assert writer.send("R.2.N").startswith("*")
    expect(writer.line).to_have_value("R.2.N")
    expect(writer.field("RE")).to_have_value("STILL HERE")
    expect(writer.field("TYPE")).to_have_attribute("aria-invalid", "true")


def test_a_typed_address_is_replaced_only_by_the_operators_own_pick(writer, dispatcher):
    writer.keys("<F8>", "12345 BEA")
    expect(writer.pane.get_by_role("option").first).to_contain_text("BEACH")
    writer.keys("<Enter>")
    expect(writer.field("TYPE")).to_be_focused()
    expect(writer.field("LOC")).to_have_value("12345 BEA")

    writer.fill_call(location="12345 BEECH")
    expect(writer.pane.locator(".suggestions")).to_contain_text("12345 BEACH BLVD")
    expect(writer.pane.locator(".facts")).to_contain_text("NOT CHECKED")
    number = re.search(r"\d{4}", writer.send("R.2.N"))[0]
    expect(dispatcher.row(number)).to_contain_text("UNV12345 BEECH")

    writer.fill_call(location="12345 BEECH")
    expect(writer.pane.locator(".suggestions")).to_be_visible()
    writer.keys("<Alt+1>")
    expect(writer.field("LOC")).to_have_value("12345 BEACH BLVD")
    expect(writer.field("RE")).to_be_focused()


def test_tab_passes_an_open_list_of_choices_and_lands_in_the_next_field(dispatcher):
    dispatcher.keys("<F8>", "<Tab>", "<ArrowDown>")
    expect(dispatcher.pane.get_by_role("option").first).to_be_visible()
    dispatcher.keys("<Tab>")
    expect(dispatcher.field("RE")).to_be_focused()
    expect(dispatcher.field("TYPE")).to_have_value("")

    dispatcher.keys("<Shift+Tab>", "prowler", "<ArrowDown>", "<Tab>")
    expect(dispatcher.field("TYPE")).to_have_value("PROWL")


def test_a_call_routed_by_a_colleague_meanwhile_shows_as_a_possible_duplicate(writer, dispatcher):
    writer.fill_call()
    expect(writer.pane.locator(".verdict")).to_contain_text("ADDR. VERIFIED")
    expect(writer.pane.locator(".duplicate")).to_have_count(0)
    number = dispatcher.route()
    expect(writer.pane.locator(".duplicate")).to_contain_text(number[-4:])


def test_a_description_too_long_for_its_box_is_shown_in_full(dispatcher):
    suspect = "TALL, GRAY COAT, BLACK CAP, LIMPING, AND HOLDING A KNIFE"
    dispatcher.send(f"EN.{dispatcher.route(SUSP=suspect, VEH='VAN')}")
    expect(dispatcher.pane.locator(".in-full")).to_have_text([f"SUSP {suspect}"])


def test_markup_stays_text(writer, dispatcher):
    markup = "<img src=x><b id=planted>BOLD</b>"
    number = writer.route(LOC=markup, RE=markup, NAM=markup)
    dispatcher.send(f"EN.{number}")
    expect(dispatcher.remarks).to_have_text([markup])
    expect(dispatcher.row(number)).to_contain_text(markup)
    monitor = dispatcher.page.context.new_page()
    monitor.goto("/monitor")
    expect(monitor.locator(f"[data-event='{number}']")).to_contain_text(markup)
    for page in (writer.page, dispatcher.page, monitor):
        assert page.locator("#planted, main img").count() == 0


def follow_the_guide_to_a_filled_form(console, area):
    card = console.page.locator("#guide")

    def told(title):
        """What the card says to type, once it has reached that step."""
        expect(card.locator("h3")).to_have_text(title)
        return card.locator("kbd").first.inner_text()

    console.send(f"LO.{area}")
    console.send(told("Take a position"))
    console.keys(f"<{told('A call comes in')}>")
    console.keys(told("Where is it?"), "<Tab>")
    console.keys(told("What is it?"), "<Tab>")
    return told


def test_the_dispatchers_guide_can_be_followed_to_a_case_number(dispatcher):
    told = follow_the_guide_to_a_filled_form(dispatcher, "N")
    for step in ("Route it", "Call it up", "Send a car", "It arrives", "Clear it"):
        dispatcher.send(told(step))
    assert re.fullmatch(r"\d\d-\d{6}", told("That is a whole call"))
    dispatcher.page.get_by_label("Dismiss the guide").click()
    expect(dispatcher.reload().page.locator("#guide")).to_be_hidden()


def test_the_writers_guide_leads_to_a_call_that_the_dispatchers_takes_up(writer, dispatcher):
    told = follow_the_guide_to_a_filled_form(writer, "P1")
    routed = writer.send(told("Route it"))
    number = told("It is with the dispatcher")
    assert number in routed
    dispatcher.send(f"Q.{number}")
    expect(dispatcher.page.locator("#guide h3")).to_have_text("Send a car")
