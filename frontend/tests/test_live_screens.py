import json

from playwright.sync_api import expect

from drill import stalls
from frontend.tests.console import Console


def test_a_colleagues_remark_and_a_units_status_show_without_reload(writer, dispatcher, seat):
    monitor = seat("manager", path="/monitor").page
    number = writer.route(RE="FIRST CALLER")
    dispatcher.send(f"D.{number}.2B3")
    writer.send(f"EN.{number}")
    writer.keys("<Tab>", "NOW IN A RED VAN")
    writer.send("UP")

    expect(dispatcher.remarks).to_have_text(["FIRST CALLER", "NOW IN A RED VAN"])
    expect(dispatcher.row(number)).to_contain_text("NEW")
    dispatcher.send(f"EN.{number}")
    expect(dispatcher.row(number)).not_to_contain_text("NEW")

    dispatcher.send("A.2B3")
    expect(writer.pane.locator(".assigned [data-status=at_scene]")).to_contain_text("2B3")
    expect(monitor.locator("[data-statuses=at_scene]")).to_contain_text(f"/{number[-4:]}")


def test_a_live_update_leaves_typing_undisturbed(dispatcher):
    number = dispatcher.route()
    dispatcher.send(f"EN.{number}")
    dispatcher.field("SUSP").focus()
    dispatcher.keys("TALL COAT", *["<ArrowLeft>"] * 4)

    dispatcher.api("UP", event=number, form={"VEH": "RED VAN", "RE": "FROM ELSEWHERE"})
    expect(dispatcher.field("VEH")).to_have_value("RED VAN")
    dispatcher.keys("GRAY ")

    expect(dispatcher.field("SUSP")).to_have_value("TALL GRAY COAT")
    assert not dispatcher.send("UP").startswith("*")
    form = dispatcher.stored("event")[0]["form"]
    assert (form["SUSP"], form["VEH"]) == ("TALL GRAY COAT", "RED VAN")


def test_the_same_field_edited_twice_shows_both_and_a_second_send_wins(dispatcher):
    number = dispatcher.route()
    dispatcher.send(f"EN.{number}")
    dispatcher.field("VEH").fill("BLUE CAR")
    dispatcher.api("UP", event=number, form={"VEH": "RED VAN"})
    expect(dispatcher.pane.locator(".clash q")).to_have_text(["RED VAN", "BLUE CAR"])

    assert dispatcher.send("UP").startswith("*")
    assert dispatcher.stored("event")[0]["form"]["VEH"] == "RED VAN"
    assert not dispatcher.send("UP").startswith("*")
    assert dispatcher.stored("event")[0]["form"]["VEH"] == "BLUE CAR"
    expect(dispatcher.pane.locator(".clash")).to_have_count(0)


def test_a_console_says_that_it_is_cut_off_and_catches_up_after_a_restart(demo, writer, dispatcher):
    dispatcher.fill_call("HALF TYPED")
    banner = dispatcher.page.locator("#banner")
    old = demo.kill("web")
    expect(banner).to_contain_text("NO LINK")
    dispatcher.page.context.set_offline(True)
    demo.await_restart("web", old)
    number = writer.route()
    expect(banner).to_be_visible()
    expect(dispatcher.row(number)).to_have_count(0)

    dispatcher.page.context.set_offline(False)
    expect(dispatcher.row(number)).to_be_visible()
    expect(banner).to_be_hidden()
    expect(dispatcher.field("RE")).to_have_value("HALF TYPED")


def test_a_console_and_a_car_say_when_commands_cannot_run(demo, dispatcher, seat):
    banners = [console.page.locator("#banner") for console in (dispatcher, seat("officer"))]
    with stalls.stopped(demo, stalls.LENGTHY):
        for banner in banners:
            expect(banner).to_contain_text("COMMANDS CANNOT RUN")
    for banner in banners:
        expect(banner).to_be_hidden()


def test_a_pane_shows_a_change_that_it_missed_and_drops_one_that_a_restore_took_back(dispatcher):
    page, number = dispatcher.page, dispatcher.route(RE="KEPT")
    sockets, missed = [], []

    def relay(socket):
        def lose_one(text):
            if "RED VAN" in text and not missed:
                missed.append(text)
            else:
                socket.send(text)

        sockets.append(socket)
        socket.connect_to_server().on_message(lose_one)

    page.route_web_socket("**/ws/v1/live*", relay)
    dispatcher.reload().send(f"EN.{number}")
    dispatcher.api("UP", event=number, form={"VEH": "RED VAN"})
    expect(dispatcher.field("VEH")).to_have_value("RED VAN")

    [event], [remark] = dispatcher.stored("event"), dispatcher.stored("remark")
    event |= {"version": 99, "form": event["form"] | {"VEH": "LOST"}}
    rows = [
        {"kind": "event", "key": number, "state": event},
        {"kind": "remark", "key": remark["id"], "state": remark | {"text": "LOST"}},
    ]
    sockets[-1].send(json.dumps({"type": "change", "seq": 10**9, "after": 0, "rows": rows}))
    expect(dispatcher.field("VEH")).to_have_value("LOST")
    expect(dispatcher.remarks).to_have_text(["LOST"])
    with page.expect_request(f"**/events/{number}/lists"):
        sockets[-1].close()
        expect(dispatcher.field("VEH")).to_have_value("RED VAN")
    expect(dispatcher.remarks).to_have_text(["KEPT"])


def test_a_console_whose_session_ends_says_so(seat):
    console = seat("supervisor")
    other = console.page.context.new_page()
    other.goto("/monitor")
    other.get_by_role("button", name="Sign out").click()
    expect(console.page.locator("#banner")).to_contain_text("YOU ARE SIGNED OUT")


def test_a_queued_call_sounds_and_precedence_0_sounds_differently(writer, dispatcher):
    page = dispatcher.page
    page.evaluate("""() => {
        window.notes = [];
        const start = OscillatorNode.prototype.start;
        OscillatorNode.prototype.start = function (when) {
            notes.push(this.frequency.value);
            start.call(this, when);
        };
    }""")
    dispatcher.keys("x")
    expect(page.locator("#sound")).to_have_text("Sound on")
    writer.route()
    page.wait_for_function("() => notes.length > 0")
    queue_notes = set(page.evaluate("notes.splice(0)"))

    page.locator("#sound").click()
    number = writer.route("R.0.S")
    expect(dispatcher.row(number)).to_contain_text("Q/0")
    assert set(page.evaluate("notes")) - queue_notes


def test_an_idle_socket_stays_alive_and_a_silent_one_is_noticed(dispatcher):
    silent = dispatcher.page.context.new_page()
    deaf = []

    def relay(socket):
        socket.connect_to_server().on_message(lambda frame: deaf or socket.send(frame))

    silent.route_web_socket("**/ws/v1/live*", relay)
    silent.goto("/monitor")
    Console(silent).ready()
    reconnections = []
    dispatcher.page.on("websocket", lambda socket: reconnections.append(socket))

    deaf.append(True)
    expect(silent.locator("#banner")).to_contain_text("NO LINK")
    dispatcher.page.wait_for_timeout(1500)
    expect(dispatcher.row(dispatcher.route())).to_be_visible()
    assert not reconnections


def test_times_are_the_agencys_in_any_browser_and_on_both_clock_change_nights(dispatcher, seat):
    number = dispatcher.route()
    console = seat("dispatcher", timezone_id="Asia/Kolkata")
    night = {}

    def relay(socket):
        def on_that_night(text):
            for frame in map(json.loads, text.split("\n")):
                if frame["type"] == "snapshot":
                    frame["rows"]["settings"]["agency"]["time_zone"] = "America/Los_Angeles"
                    frame["rows"]["event"][number]["routed_at"] = night["routed"]
                socket.send(json.dumps(frame | {"now": night["now"]}))

        socket.connect_to_server().on_message(on_that_night)

    console.page.route_web_socket("**/ws/v1/live*", relay)
    for routed, now, clock, date in (
        ("2027-03-14T09:55:00Z", "2027-03-14T10:05:10Z", "03:05:1", "MAR 14 PDT"),
        ("2027-11-07T08:55:00Z", "2027-11-07T09:05:10Z", "01:05:1", "NOV 07 PST"),
    ):
        night.update(routed=routed, now=now)
        console.reload()
        expect(console.page.locator("#clock")).to_contain_text(clock)
        expect(console.page.locator("#date")).to_have_text(date)
        expect(console.row(number).locator(".time")).to_have_text("01:55")
        expect(console.row(number).locator(".timer")).to_contain_text("10:1")


def test_a_busy_screen_fits_a_laptop_with_no_page_scroll(writer, dispatcher, seat):
    for _ in range(15):
        number = writer.route(RE="A LONG STORY " * 100, LOC="NOWHERE" * 40)
    for console in (writer, dispatcher):
        console.send(f"EN.{number}")
    for console in (writer, dispatcher, seat("manager", path="/monitor")):
        size = "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]"
        assert console.page.evaluate(size) == [1366, 768]
    for console in (writer, dispatcher):
        for field in ("LOC", "RE", "S2"):
            console.field(field).focus()
            expect(console.field(field)).to_be_in_viewport(ratio=0.99)


def test_a_supervisor_takes_a_held_area_from_the_menu_with_the_header_whole(dispatcher, seat):
    chief = seat("supervisor", path="/dispatch")
    chief.page.locator("#position").click()
    chief.page.get_by_role("menuitem", name="Take N from dispatcher").click()
    chief.page.get_by_role("button", name="Take it").click()
    try:
        expect(dispatcher.page.locator("#position")).to_have_text("NOT LOGGED ON")
        name = chief.reload().page.locator(".operator")
        assert name.evaluate("node => node.scrollWidth <= node.clientWidth")
    finally:
        chief.api("LO.N")
        dispatcher.api(f"LT.{dispatcher.serial}.N")
