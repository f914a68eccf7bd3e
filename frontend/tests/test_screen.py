"""The screen gives its room to what is read, and nothing moves under the caret."""

from playwright.sync_api import expect

from frontend.tests.console import Console
from frontend.tests.test_in_sight import put


def test_what_is_idle_folds_away_and_comes_back_without_moving_the_caret(dispatcher):
    page, pane = dispatcher.page, dispatcher.pane
    number = dispatcher.route(VEH="VAN", RE="FIRST")
    lines = page.locator(".command input").all()
    before = [line.bounding_box() for line in lines]
    page.route("**/timeline*", lambda route: route.abort())
    dispatcher.send(f"EN.{number}")
    expect(dispatcher.remarks).to_have_text(["FIRST"])
    expect(pane.locator(".gap")).to_contain_text("ONLY THE REMARKS")
    page.unroute_all()
    assert page.locator("#lower").bounding_box()["height"] < 60

    shown = pane.locator(".details .field:not([data-folded]) label")
    expect(shown).to_have_text(["VEH"])
    dispatcher.field("VEH").click()
    box = dispatcher.field("VEH").bounding_box()
    dispatcher.api("UP", event=number, form={"WPN": "KNIFE"})
    expect(shown).to_have_text(["WPN", "VEH"])
    assert dispatcher.field("VEH").bounding_box() == box
    dispatcher.keys("<Tab>", "UNSAVED")
    expect(dispatcher.field("NAM")).to_have_value("UNSAVED")
    expect(pane.locator(".field[data-folded]")).to_have_count(0)

    other = dispatcher.route()
    dispatcher.api(f"D.{other}.2B3")
    for line in ("N.2B3.DOOR OPEN", "A.2B3", "BU.2B3.2B4", f"PE.{number}.2B4"):
        assert not dispatcher.send(line).startswith("*"), line
        expect(dispatcher.field("NAM")).to_have_value("UNSAVED")
    expect(pane.locator(".said").last).to_contain_text("2B4")
    dispatcher.keys("<Alt+a>")
    expect(pane.locator(".remarks li")).to_have_count(1)

    dispatcher.keys("<F9>")
    dispatcher.send(f"EN.{other}")
    dispatcher.send("C.2B3.052K")
    dispatcher.send("N..FOUND LATER")
    expect(dispatcher.remarks).to_have_text(["2B3: DOOR OPEN", "FOUND LATER"])
    assert [line.bounding_box() for line in lines] == before
    dispatcher.keys("<F9>")
    expect(page.locator("#lower")).to_have_attribute("data-folded", "")


def test_a_large_screen_has_more_rows_and_other_windows_follow_the_console(dispatcher):
    page = dispatcher.page
    earlier = dispatcher.route(LOC="602 MAIN", PHN="555-0177", RE="HE HAS A KNIFE")
    number = dispatcher.route(PHN="(555) 0177")
    for line in ("AD.2B7.990.BEACH & MAIN", f"H.{number}.2B7", f"CH.{number}.TAC 2"):
        assert dispatcher.api(line)["ok"]
    boards = Console(page.context.new_page())
    boards.page.goto("/boards")
    expect(boards.unit("2B7")).to_contain_text("TRAFFIC STOP")
    expect(boards.row(number)).to_contain_text("TAC 2")
    expect(boards.row(number)).to_contain_text("FOR 2B7")
    boards.row(number).click()
    expect(dispatcher.pane.locator(".heading h2")).to_have_text(number)
    expect(boards.row(number)).to_have_attribute("aria-current", "true")
    dispatcher.pane.locator("[data-field=PHN] .prior").click()
    expect(dispatcher.pane.locator(f".listing [data-event='{earlier}']")).to_be_visible()

    entry = {"seq": 1, "at": "2099-01-01T00:00:00Z", "who": "N", "kind": "unit"}
    story = {"seq": 1, "entries": [entry | {"text": f"STEP {step}"} for step in range(500)]}
    page.route("**/timeline", lambda route: route.fulfill(json=story))
    page.route("**/timeline?*", lambda route: route.fulfill(json=story | {"entries": []}))
    dispatcher.send(f"EN.{earlier}")
    expect(dispatcher.pane.get_by_text("STEP 499")).to_be_in_viewport()
    expect(dispatcher.remarks).to_be_in_viewport(ratio=1)
    assert dispatcher.pane.locator(".said").count() < 100
    dispatcher.pane.locator(".remarks").hover()
    page.mouse.wheel(0, -5000)
    expect(dispatcher.pane.get_by_text("STEP 400")).to_be_attached()
    dispatcher.keys("<Alt+o>")
    expect(dispatcher.pane.locator("pre")).to_contain_text("STEP 0")

    height = dispatcher.row(number).bounding_box()["height"]
    page.set_viewport_size({"width": 1920, "height": 1080})
    call = dispatcher.stored("event")[0]
    put(dispatcher, "event", "number", [call | {"number": f"99-0090{n}"} for n in range(10, 40)])
    for board in ("#events", "#units"):
        expect(page.locator(f"{board} .row").nth(24)).to_be_in_viewport(ratio=0.99)
    assert dispatcher.row(number).bounding_box()["height"] == height
