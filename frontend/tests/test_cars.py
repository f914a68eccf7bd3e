"""The mobile page, played against the consoles and the monitor."""

import pytest
from playwright.sync_api import expect

PHONE = {"viewport": {"width": 390, "height": 780}}
CREWS = {"7A1": "7101", "7A2": "7102", "7A3": "7103"}


@pytest.fixture(scope="module")
def officers(demo):
    script = f"""
from agency.models import User
password = User.objects.get(username="officer").password
for serial in {list(CREWS.values())}:
    User(username=serial, serial=serial, role="officer", demo=True, password=password).save()
"""
    demo.run("shell", "--no-imports", "-c", script)


@pytest.fixture
def car(officers, seat, dispatcher):
    """car("7A1") logs that unit on, and is its officer's page."""
    names = []

    def log_on(name):
        names.append(name)
        assert dispatcher.api(f"LR.{name}.N.{CREWS[name]}")["ok"]
        page = seat(CREWS[name], **PHONE).page
        expect(page.locator("#unit")).to_have_text(name)
        return page

    yield log_on
    for name in names:
        for line in ("EO", "F", "LO"):
            dispatcher.api(f"{line}.{name}")
    while dispatcher.api("RM")["lines"]:
        pass


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def press_other(page, name):
    press(page, "Other")
    press(page, name)


def test_an_armed_robbery_from_the_call_to_the_last_clear(seat, writer, dispatcher, car):
    cars = {name: car(name) for name in CREWS}
    monitor = seat("manager", path="/monitor").page

    def shows(status, *names):
        for name in names:
            expect(
                monitor.locator(f".column [data-unit='{name}'][data-status={status}]")
            ).to_be_visible()

    writer.fill_call("TWO MEN, ONE WITH A HANDGUN", kind="ROBB*")
    number = writer.send("R.0.N").split()[1]
    expect(monitor.locator("#critical")).to_contain_text(f"{number} ROBB*")
    expect(monitor.locator("#waiting")).to_contain_text(number)
    dispatcher.send("Q")
    assert dispatcher.send("D..7A1.7A2.7A3") == "DISP: 7A1 7A2 7A3"
    expect(monitor.locator("#waiting")).not_to_contain_text(number)
    for name, page in cars.items():
        expect(page.locator("#assignment")).to_contain_text("12345 BEACH BLVD")
        expect(page.get_by_label("List text")).to_contain_text("GUN REGISTRATION")
        press(page, "En route")
        expect(monitor.locator(f"[data-unit='{name}'][data-status=enroute]")).to_be_visible()
    for name in ("7A1", "7A2"):
        press(cars[name], "At scene")
    shows("at_scene", "7A1", "7A2")

    writer.send(f"EN.{number}")
    writer.field("RE").fill("LEFT IN A GREEN SEDAN 4ABC123")
    writer.send("UP")
    for page in cars.values():
        expect(page.locator(".remarks")).to_contain_text("GREEN SEDAN 4ABC123")

    stopping = cars["7A3"]
    press(stopping, "Car stop")
    stopping.get_by_label("Plate").fill("4ABC123")
    stopping.get_by_label("Place").fill("BEACH & ADAMS")
    press(stopping, "Send")
    expect(stopping.locator("#inbox")).to_contain_text("4ABC123")
    expect(dispatcher.remarks.last).to_contain_text("4ABC123")
    press_other(stopping, "To station")
    shows("to_station", "7A3")
    press(cars["7A1"], "Investigating")
    shows("investigating", "7A1")

    press(stopping, "Clear…")
    expect(stopping.locator(".codes label").first).to_contain_text("Robbery")
    stopping.get_by_label("Search the codes").fill("armed rob")
    stopping.get_by_role("radio").check()
    expect(stopping.locator(".preview")).to_have_text("C.7A3.031")
    stopping.get_by_label("Disposition").select_option("A")
    press(stopping, "Clear")
    expect(stopping.locator("#outbox")).to_contain_text("CASE")
    for name in ("7A1", "7A2"):
        press(cars[name], "Clear…")
        press(cars[name], "Clear as backup")
    shows("available", *CREWS)
    expect(monitor.locator("#critical li")).to_have_count(0)
    for page in cars.values():
        expect(page.locator("#assignment")).to_have_text("No assignment.", use_inner_text=True)


def test_an_emergency_alarms_every_radio_position_through_a_reload(seat, dispatcher, car):
    page, chief = car("7A1"), seat("supervisor", "CD", path="/dispatch")
    press(page, "Run a plate")
    button = page.locator("#help").bounding_box()
    page.mouse.click(button["x"] + 20, button["y"] + 20)
    expect(page.locator("#help")).to_have_text("ALARM IS ON")
    for console in (dispatcher, chief):
        expect(console.page.locator("#emergency")).to_contain_text("EMERGENCY 7A1")
        expect(console.reload().page.locator("#emergency")).to_contain_text("EMERGENCY 7A1")
    chief.page.locator("#emergency button").click()
    for console in (dispatcher, chief):
        expect(console.page.locator("#emergency")).to_be_hidden()
    expect(page.locator("#inbox")).to_contain_text("YOUR EMERGENCY IS ACKNOWLEDGED")
    expect(chief.page.locator("#trouble")).to_contain_text("7A1 IN TROUBLE")
    expect(dispatcher.unit("7A1")).to_contain_text("IN TROUBLE")
    expect(dispatcher.pane.locator(".available")).not_to_contain_text("7A1")
    dispatcher.keys("<Escape>", "L 7A1", "<Enter>")
    expect(dispatcher.page.get_by_role("dialog")).to_contain_text("7A1 is still in trouble")
    dispatcher.keys("<Enter>")
    assert dispatcher.send("EO.7A1").startswith("EMERGENCY OF 7A1 IS OVER")
    expect(chief.page.locator("#trouble")).to_be_hidden()
    chief.send("LO.CD")
    chief.page.goto("/supervisor")
    alert = chief.page.locator("#alerts li", has_text="EMERGENCY: 7A1")
    alert.get_by_role("button").click()
    chief.page.mouse.move(0, 0)
    expect(alert).to_have_count(0)


def test_what_a_car_could_not_confirm_says_so_and_arrives_once(dispatcher, car):
    page, other = car("7A1"), car("7A2")
    number = dispatcher.route(RE="FOR 7A1 ONLY")
    dispatcher.api(f"D.{number}.7A1")

    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page.route("**/commands", lose_the_answer)
    page.get_by_label("Remark or message").fill("ONE IN CUSTODY")
    press(page, "Add to the event")
    expect(page.locator("#outbox")).to_contain_text("NOT SENT YET ONE IN CUSTODY")
    page.reload()
    expect(page.locator("#outbox")).to_contain_text("NOT SENT YET ONE IN CUSTODY")
    page.unroute_all(behavior="wait")
    expect(page.locator("#outbox")).not_to_contain_text("NOT SENT")
    assert dispatcher.stored_remarks() == ["FOR 7A1 ONLY", "ONE IN CUSTODY"]

    assert "FOR 7A1 ONLY" not in other.content()
    for path in ("board", f"events/{number}/lists"):
        assert other.request.get(f"/api/v1/{path}").status == 403
    press(other, "Radio contact")
    expect(dispatcher.page.locator("#queue b")).to_have_text("1")
    expect(other.locator("#log")).to_contain_text("delivered")
    assert dispatcher.send("Q") == "MESSAGE FROM 7A2"
    expect(other.locator("#log")).to_contain_text("read")


def test_news_comes_into_sight_after_typing_and_past_unread_messages(dispatcher, car):
    page = car("7A1")
    page.set_viewport_size({"width": 375, "height": 560})
    page.get_by_label("Remark or message").fill("BACK FROM COURT")
    press(page, "Send to dispatcher")
    press(page, "Run a name")
    page.get_by_label("Last name").fill("ST. JOHN")
    page.get_by_label("First name").fill("MARY")
    press(page, "Send")
    expect(page.locator("#inbox li", has_text="ST JOHN")).to_be_in_viewport(ratio=0.9)

    for _ in range(5):
        dispatcher.api("MS.7A1.ONE MORE THING")
    expect(page.locator("#status")).to_contain_text("6 UNREAD")
    page.get_by_label("Remark or message").fill("HALF TYPED")
    dispatcher.api(f"D.{dispatcher.route()}.7A1")
    expect(page.get_by_role("heading", name="12345 BEACH BLVD")).to_be_in_viewport(ratio=0.9)

    press_other(page, "Clear as backup")
    expect(page.locator("#outbox")).to_contain_text("REFUSED Clear")
    press(page, "En route")
    expect(page.locator("#outbox")).not_to_contain_text("REFUSED")


def test_three_emergencies_at_once_can_each_be_read_and_acknowledged(dispatcher):
    units = ["2B3", "2B4", "2B7"]
    dispatcher.api(f"D.{dispatcher.route(LOC='FAR AWAY ' * 9)}.{'.'.join(units)}")
    try:
        for unit in units:
            dispatcher.api(f"EM.{unit}")
        parts = dispatcher.page.locator("#emergency :is(b, button)")
        expect(parts).to_have_count(6)
        for part in parts.all():
            expect(part).to_be_in_viewport(ratio=0.99)
    finally:
        for unit in units:
            dispatcher.api(f"EO.{unit}")


def test_a_hit_stays_red_at_the_car_and_its_dispatcher_and_the_bar_names_the_stop(dispatcher, car):
    page, bar = car("7A1"), dispatcher.page.locator("#hits")
    dispatcher.api("HL.V.7HOT777.GETAWAY CAR")
    dispatcher.api(f"D.{dispatcher.route()}.7A1")
    assert dispatcher.send("TS.7A1.7HOT777.602 MAIN").startswith("HIT")
    expect(dispatcher.pane.locator(".answer")).to_have_attribute("data-tone", "hit")
    expect(dispatcher.pane.locator(".lines")).to_contain_text("GETAWAY CAR")
    expect(page.locator("#changes .hit")).to_contain_text("HIT: PLATE 7HOT777")
    press(page, "EMERGENCY")
    expect(dispatcher.page.locator("#emergency .place").first).to_have_text("602 MAIN ST")
    expect(dispatcher.reload().page.locator("#hits button")).to_be_in_viewport(ratio=0.99)
    bar.get_by_role("button").click()
    expect(bar).to_be_hidden()
    expect(page.locator("#changes .hit")).to_be_visible()
    press(page, "Read")
    expect(page.locator("#changes .hit")).to_have_count(0)
    dispatcher.api("HX.V.7HOT777")


def test_a_car_that_is_called_off_is_told_through_a_reload_until_it_taps(dispatcher, car):
    page = car("7A1")
    number = dispatcher.route(TYPE="FIRE S")
    dispatcher.send(f"EN.{number}")
    dispatcher.pane.get_by_role("button", name="FIRE NOT NOTIFIED").click()
    dispatcher.page.get_by_role("menuitem", name="Leave fire out").click()
    expect(dispatcher.pane.locator(".heading")).not_to_contain_text("NOT NOTIFIED")
    dispatcher.send("D..7A1")
    dispatcher.send("UP.0")
    expect(page.locator("#changes")).to_contain_text("MORE URGENT: PRECEDENCE 0")
    dispatcher.send("F.7A1")
    page.reload()
    told = page.locator("#changes button")
    expect(told).to_contain_text(f"CANCELLED: YOU ARE OFF {number[-4:]}")
    told.click(delay=800)
    expect(told).to_have_count(0)


def test_a_car_takes_a_waiting_call_drives_to_it_by_the_map_and_transports(dispatcher, car):
    page, number = car("7A1"), dispatcher.route(RE="NOT FOR THE LIST")
    expect(page.locator("#waiting")).to_contain_text("12345 BEACH BLVD")
    assert "NOT FOR THE LIST" not in page.content()
    page.get_by_role("button", name="Waiting").click()
    press(page, "Take")
    press(page, "Take it")
    expect(page.get_by_text("NOT FOR THE LIST")).to_be_in_viewport()
    expect(page.locator("#statuses button")).to_have_text(
        ["En route", "Staged", "At scene", "Other"]
    )
    head = page.locator("#statuses").bounding_box()
    place = dispatcher.stored("event")[0]["location"]
    link = page.get_by_role("link", name="Navigate")
    expect(link).to_have_attribute("href", f"geo:0,0?q={place['lat']},{place['lon']}")

    dispatcher.post("positions", {"unit": "7A1", "lat": place["lat"] + 0.01, "lon": place["lon"]})
    press(page, "Map")
    expect(page.locator("#way")).to_contain_text(" MIN")
    dispatcher.api("UP", event=number, form={"RE": "HE HAS A KNIFE", "WPN": "KNIFE"})
    dispatcher.api(f"CH.{number}.TAC 2")
    for part, text in [("glance", "HE HAS A KNIFE"), ("changes", "WEAPON"), ("channel", "TAC 2")]:
        expect(page.locator(f"#{part}")).to_contain_text(text)
        expect(page.locator(f"#{part}")).to_be_in_viewport(ratio=0.99)
    expect(page.locator("#map")).to_be_visible()

    page.locator("#glance").click()
    press(page, "At scene")
    press(page, "Transport")
    page.get_by_label("To", exact=True).fill("602 MAIN")
    page.get_by_label("Odometer").fill("41230.5")
    press(page, "Start")
    expect(page.locator(".destination")).to_have_text("Transporting to 602 MAIN ST")
    assert page.locator("#statuses").bounding_box() == head
    press(page, "At destination")
    page.get_by_label("Odometer").fill("41233")
    press(page, "Arrived")
    expect(page.locator(".destination")).to_have_text("At destination 602 MAIN ST")
    press(page, "Timeline")
    expect(page.locator(".remarks")).to_contain_text("2.5 MILES")
    press(page, "Remarks")
    expect(page.locator(".remarks li")).to_have_count(2)
    dispatcher.api("C.7A1.052K")
    page.get_by_text("Your recent calls").click()
    expect(page.locator("#recent li").first).to_contain_text(number)


def test_a_remark_that_a_long_call_pushes_off_a_phone_is_shown_above_it(dispatcher, car):
    page = car("7A1")
    page.set_viewport_size({"width": 360, "height": 640})
    number = dispatcher.route(SUSP="TALL MAN IN A GRAY HOOD " * 8, VEH="OLD GREEN SEDAN " * 8)
    dispatcher.api(f"D.{number}.7A1")
    dispatcher.api(f"N.{number}.HE HAS A KNIFE")
    strip, remark = page.locator("#glance"), page.locator(".remarks li").first
    expect(strip).to_have_text("HE HAS A KNIFE")
    expect(strip).to_be_in_viewport(ratio=0.99)
    strip.click()
    expect(remark).to_be_in_viewport(ratio=0.9)
