"""A key or a click does what the operator meant."""

import re

from playwright.sync_api import expect

from frontend.tests.console import ADDRESS, hold_commands

#: What a copy kept by the first release knows of each verb.
RELEASED_TABLE = """async () => {
  const { reference } = await import("/static/frontend/js/link/api.js");
  reference.commands = reference.commands.map(({ verb, aliases, syntax, help }) =>
    ({ verb, aliases, syntax, help }));
}"""


def sent_by(console):
    sent = []

    def note(request):
        if request.url.endswith("/api/v1/commands"):
            sent.append(request.post_data_json["command"] or request.post_data_json["key"])

    console.page.on("request", note)
    return sent


def test_typing_and_function_keys_pass_through_every_menu_and_dialog(dispatcher):
    page = dispatcher.page
    dispatcher.send(f"EN.{dispatcher.route()}")
    dispatcher.send("D..2B4")
    dispatcher.keys("<Tab>", "AN EDIT TO DISCARD")
    page.evaluate("() => { window.print = () => {}; }")
    sent, dialog = sent_by(dispatcher), page.locator("dialog[open]")

    def press(opener, *items):
        opener.dispatch_event("click")
        for item in items:
            dialog.get_by_role("menuitem").nth(item).dispatch_event("click")

    menus = [
        dispatcher.unit("2B3"),
        dispatcher.unit("2B4"),
        dispatcher.pane.locator(".more"),
        page.locator("#position"),
        page.locator("#look-up"),
    ]
    others = ["#unit-log-on", "#watch-log-on", "[data-active] .discard", "#keys [title*=print]"]
    ways = [(opener,) for opener in (*menus, *map(page.locator, others))]
    paths = [(opener,) for opener in menus]
    for path in paths:
        press(*path)
        labels = dialog.get_by_role("menuitem").all_inner_texts()
        ways += [(*path, at) for at, label in enumerate(labels) if "…" in label]
        # One unit's further menus stand for the other's.
        if path == (menus[1],):
            paths += [(*path, at) for at, label in enumerate(labels) if "▸" in label]
        dispatcher.keys("<Enter>", "<Escape>")
    assert len(ways) > 25
    assert not sent

    for way in ways:
        press(*way)
        if page.locator("dialog input:focus").count():
            dispatcher.keys("E.9Z9")
            expect(page.locator("dialog input:focus")).to_have_value(re.compile("E.9Z9"))
            dispatcher.keys("<F9>", "<F9>")
            expect(dispatcher.line).to_have_value(re.compile(r"E\.?9Z9"))
            dispatcher.line.clear()
        else:
            dispatcher.keys("E.9Z9", "<Enter>")
            dispatcher.settled()
            assert sent == ["E.9Z9"], way
            sent.clear()
            press(*way)
            dispatcher.keys("<F9>")
            expect(dispatcher.pane).to_have_id("lower")
            dispatcher.keys("<F9>")
        assert not dialog.count()
        assert not sent


def test_typing_on_a_row_that_has_the_focus_goes_to_the_command_line(dispatcher):
    dispatcher.unit("2B4").focus()
    dispatcher.keys("DR 2B3")
    expect(dispatcher.line).to_have_value("DR 2B3")


def test_whatever_acts_on_the_display_waits_behind_a_refusal(dispatcher):
    dispatcher.send(f"EN.{dispatcher.route()}")
    sent = sent_by(dispatcher)
    release = hold_commands(dispatcher)
    dispatcher.keys("EN.9999", "<Enter>", "AL", "<Enter>", "REC", "<Enter>", "DR.2B3", "<Enter>")
    release()
    expect(dispatcher.page.locator("#tray .what")).to_have_text(["AL", "REC"])
    assert sent == ["EN.9999", "DR.2B3"]


def test_a_refusal_that_is_quicker_than_the_typist_still_holds_the_dispatch(dispatcher):
    dispatcher.send(f"EN.{dispatcher.route()}")
    expect(dispatcher.pane.locator(".accept")).to_be_visible()
    release = hold_commands(dispatcher)
    dispatcher.keys("EN.9999", "<Enter>", "<Alt+r>", "D..")
    release()
    dispatcher.keys("2B3", "<Enter>")
    expect(dispatcher.page.locator("#tray")).to_contain_text("NOT SENTD..2B3")
    assert not dispatcher.stored("assignment")
    dispatcher.keys("<Alt+s>", "<Enter>")
    expect(dispatcher.answer).to_have_text("DISP: 2B3")


def test_a_console_with_an_old_table_of_verbs_still_sends_the_form(dispatcher):
    dispatcher.page.evaluate(RELEASED_TABLE)
    dispatcher.fill_call("KEPT")
    assert dispatcher.send("R.2.N").startswith("ROUTED")
    assert dispatcher.stored_remarks() == ["KEPT"]


def test_a_menu_does_not_act_on_what_took_its_subjects_place(dispatcher):
    page, first, second = dispatcher.page, dispatcher.route(), dispatcher.route()
    dispatcher.send(f"EN.{first}")
    release = hold_commands(dispatcher)
    dispatcher.keys(f"EN.{second}", "<Enter>")
    dispatcher.pane.locator(".more").click()
    page.get_by_role("menuitem", name="Close as cancelled").click()
    release()
    page.get_by_role("button", name="Close it").click()
    assert dispatcher.settled().startswith("*NOT SENT")
    assert len(dispatcher.stored("event")) == 2

    dispatcher.api(f"D.{first}.2B3")
    expect(dispatcher.unit("2B3")).to_contain_text(first[-4:])
    dispatcher.unit("2B3").click()
    for command in ("F.2B3", f"D.{second}.2B3"):
        dispatcher.api(command)
    expect(dispatcher.unit("2B3")).to_contain_text(second[-4:])
    page.get_by_role("menuitem", name="Free").click()
    assert dispatcher.settled().startswith("*NOT SENT: 2B3")


def test_a_telephone_call_is_never_made_on_view_in_silence(dispatcher):
    hint, heading = dispatcher.pane.locator(".hint"), dispatcher.pane.locator(".heading")
    dispatcher.fill_call()
    dispatcher.keys("<Escape>", "D..2B3")
    expect(hint).to_contain_text("ON VIEW")
    dispatcher.keys("<Enter>")
    expect(heading).to_contain_text("ON VIEW")

    for unit in ("2B4", "2B7"):
        dispatcher.fill_call(location=ADDRESS)
        dispatcher.field("PHN").fill("555-0142")
        if unit == "2B4":
            dispatcher.keys("<Escape>", "d..2b4")
            expect(hint).to_contain_text("RD.2B4")
            dispatcher.keys("<Enter>")
        else:
            dispatcher.unit(unit).click()
            dispatcher.page.get_by_role("menuitem", name=f"RD.{unit}").click()
        expect(dispatcher.pane.locator(".echo")).to_have_text(f"RD.{unit}")
        expect(dispatcher.unit(unit)).to_contain_text("Dispatched")
        expect(heading).not_to_contain_text("ON VIEW")


def test_an_answers_lines_show_and_move_nothing(seat, dispatcher):
    lines = [f"2B{digit} IS ON 012{digit} BURG 12345 BEACH BLVD, AT SCENE" for digit in range(5)]
    answer = {"ok": False, "message": "*DISP: NONE ERR: 2B3", "show": "", "lines": lines}
    dispatcher.send(f"EN.{dispatcher.route()}")
    dispatcher.send("D..2B3")
    car = seat("officer", viewport={"width": 390, "height": 800}).page
    expect(car.locator("#assignment")).to_contain_text("BURG")
    car.locator("#unit").click()
    expect(car.locator("#status")).not_to_contain_text("TAP FOR SOUND")
    fields = [dispatcher.field("LOC"), car.locator("#assignment")]
    before = [field.bounding_box() for field in fields]
    for page, ok in ((dispatcher.page, False), (car, True)):
        page.route("**/commands", lambda route, _, ok=ok: route.fulfill(json=answer | {"ok": ok}))

    dispatcher.send("D..2B3")
    expect(dispatcher.pane.get_by_text(lines[0])).to_be_in_viewport(ratio=1)
    expect(dispatcher.pane.locator(".rest")).to_contain_text("+3")
    car.get_by_role("button", name="En route").click()
    expect(car.locator("#lines")).to_contain_text(lines[4])
    assert [field.bounding_box() for field in fields] == before


def test_a_remark_begun_on_one_call_does_not_slip_onto_the_next(seat, dispatcher):
    first, second = dispatcher.route(), dispatcher.route()
    dispatcher.api(f"D.{first}.2B3")
    car = seat("officer").page
    expect(car.locator("#assignment")).to_contain_text(first[-4:])
    car.get_by_label("Remark or message").fill("NO ONE HOME")
    for command in ("F.2B3", f"D.{second}.2B3"):
        dispatcher.api(command)
    expect(car.locator("#assignment")).to_contain_text(second[-4:])
    car.get_by_role("button", name="Add to the event").click()
    expect(car.get_by_role("dialog")).to_contain_text(first[-4:])
    assert not dispatcher.stored_remarks()
