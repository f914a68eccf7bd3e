"""Three moments of a shift on the radio, by keyboard, as two dispatchers and a car see them."""

import re

import pytest
from playwright.sync_api import expect

from frontend.tests.test_cars import PHONE, press


def say(console, line):
    """One line and Enter. Unlike `send`, it has no Esc, which would close a listing."""
    console.keys(line, "<Enter>")
    answer = console.settled()
    assert not answer.startswith("*"), answer
    return answer


def call(console, command="R.3.N", **form):
    return console.route(command, **form)[-4:]


@pytest.fixture
def car(seat, dispatcher):
    """The page of 2B3. Leaves nothing unread for the next test."""
    officer = seat("officer", **PHONE)
    yield officer.page
    for line in ("EO.2B3", "F.2B3"):
        dispatcher.api(line)
    officer.api("SN.2B3.9999999999999")
    for reader in (officer, dispatcher):
        while reader.api("RM")["lines"]:
            pass


@pytest.fixture
def south(seat, dispatcher):
    console = seat("supervisor", "S", path="/dispatch")
    yield console
    for alert in console.stored("alert"):
        console.api(f"AA.{alert['id']}")
    for area in "SN":
        console.api(f"LO.{area}")


def test_a_shooting_takes_one_car_from_a_parking_call_and_one_from_lunch(dispatcher, south, car):
    north = [unit["id"] for unit in dispatcher.stored("unit") if unit["area"] == "N"]
    others = ".".join(name for name in north if name not in ("2B3", "2B4"))
    robbery = call(dispatcher, "R.1.N", LOC="602 MAIN", TYPE="ROBB")
    parking = call(dispatcher, "R.4.N", TYPE="PARK")
    for line in (f"D.{robbery}.{others}", f"D.{parking}.2B3", "A.2B3", "AD.2B4.931"):
        assert dispatcher.api(line)["ok"]
    shooting = call(dispatcher, "R.0.N", LOC="12301 BEACH", TYPE="SHOOT", RE="MAN SHOT IN THE LOT")
    expect(south.row(shooting)).to_contain_text("Q/0")

    dispatcher.keys("<F2>")
    expect(dispatcher.pane.locator(".recommend")).to_contain_text("OR PE 2B3")
    assert dispatcher.send("D..2B3").endswith("PE TAKES A BUSY UNIT")
    dispatcher.keys("<Alt+y>")
    expect(dispatcher.pane.locator(".listing")).to_contain_text(f"ON {parking} PARKING")
    assert f"{parking} WAITS, HELD FOR 2B3" in say(dispatcher, f"PE.{shooting}.2B3.2B4")

    expect(car.locator("#changes")).to_contain_text(f"NEW CALL: {shooting} SHOOT")
    expect(car.locator("#assignment")).to_contain_text("MAN SHOT IN THE LOT")
    expect(south.row(shooting)).to_contain_text(re.compile("D/0.*2B3.*2B4"))
    expect(dispatcher.row(parking)).to_contain_text(re.compile("W/4.*FOR 2B3"))
    press(car, "At scene")
    expect(dispatcher.unit("2B3")).to_contain_text("At scene")
    say(dispatcher, f"CE.{shooting}.041C")
    expect(dispatcher.pane.locator(".lines")).to_contain_text(f"HELD FOR 2B3: {parking}")
    expect(car.locator("#changes")).to_contain_text(f"HELD FOR YOU: {parking}")
    expect(dispatcher.unit("2B3")).to_contain_text("Available")
    say(dispatcher, f"CE.{robbery}.031C")


def test_a_stop_becomes_a_pursuit_an_emergency_an_arrest_and_a_tow(dispatcher, south, car):
    say(dispatcher, "TS.2B3.4ABC123.BEACH & MAIN")
    number = say(dispatcher, "ER.2B3").split()[1]
    dispatcher.keys("<Tab>", "<Tab>", "<Control+a>", "PURSUIT")
    assert dispatcher.send("UP.0").startswith("UPDATED")
    say(dispatcher, "BU.2B3.2B4")
    say(dispatcher, "UL.2B3.602 MAIN")
    expect(dispatcher.unit("2B4")).to_contain_text(re.compile("TO.*602 MAIN ST"))
    expect(south.row(number)).to_contain_text("PURSUIT")
    say(dispatcher, f"PA.{number}.S")
    expect(car.locator("#changes")).to_contain_text("THE CALL IS NOW WITH AREA S")

    say(south, "UL.2B3.ALLEY BEHIND THE BAKERY")
    say(south, "N.2B3.ON FOOT, RED JACKET")
    expect(dispatcher.remarks.last).to_contain_text("ON FOOT, RED JACKET")
    press(car, "EMERGENCY")
    for console in (dispatcher, south):
        expect(console.page.locator("#emergency")).to_contain_text("ALLEY BEHIND THE BAKERY")
    say(south, "AK.2B3")
    expect(car.locator("#inbox")).to_contain_text("YOUR EMERGENCY IS ACKNOWLEDGED")
    expect(dispatcher.page.locator("#trouble")).to_contain_text("2B3 IN TROUBLE")
    say(south, "A.2B4")
    say(south, "EO.2B3")
    expect(dispatcher.page.locator("#trouble")).to_be_hidden()

    say(south, "TR.2B3.COUNTY JAIL.41230")
    expect(dispatcher.unit("2B3")).to_contain_text(re.compile("Transporting.*COUNTY JAIL"))
    assert "555-" in say(south, f"TW.{number}")
    say(south, f"TW.{number}.A")
    press(car, "At destination")
    car.keyboard.type("41236\n")
    story = dispatcher.pane.get_by_label("Timeline", exact=True)
    expect(story).to_contain_text(re.compile(r"EMERGENCY: 2B3.*TOW, ACCEPTED.*\(6 MILES\)"))
    say(south, f"CE.{number}.460A")
    expect(car.locator("#assignment")).to_have_text("No assignment.", use_inner_text=True)


def test_the_watch_changes_with_calls_waiting_and_the_wrong_car_cleared(dispatcher, south, car):
    out = {name: call(dispatcher) for name in ("2B3", "2B4")}
    for name, number in out.items():
        assert dispatcher.api(f"D.{number}.{name}")["ok"]
    waiting = [call(dispatcher, LOC="602 MAIN") for _ in range(6)]
    say(dispatcher, "C.2B3.052K")
    expect(car.locator("#changes")).to_contain_text(f"CANCELLED: YOU ARE OFF {out['2B3']}")
    say(dispatcher, f"RO.{out['2B3']}")
    expect(dispatcher.pane.locator(".lines")).to_contain_text("D..2B3 SENDS BACK")
    say(dispatcher, "D..2B3")
    expect(car.locator("#assignment")).to_contain_text(out["2B3"])
    expect(car.locator("#changes")).not_to_contain_text("CANCELLED")
    note = say(dispatcher, "PN.2B4 OWES A REPORT").split()[-1]

    assert say(south, f"LT.{south.serial}.N").endswith("PN SHOWS THE WHOLE NOTE")
    expect(dispatcher.page.locator("#position")).to_have_text("NOT LOGGED ON")
    say(south, "PN")
    expect(south.pane.locator(".listing")).to_contain_text("2B4 OWES A REPORT")
    say(south, f"PX.{note}")
    say(south, "LW.EVE.N.SUN")
    expect(south.page.locator("#queue")).to_have_text("QUEUE 6")
    expect(south.page.locator("#units")).to_contain_text(f"{out['2B4']}BURG")
    south.keys("<F2>")
    south.settled()
    say(south, "D..4N1")
    expect(dispatcher.row(waiting[0])).to_contain_text("4N1")

    south.api("F.4N1")
    for unit in south.stored("unit"):
        if unit["id"].startswith("4N"):
            south.api(f"LO.{unit['id']}")
    south.api("LO.N")
    assert dispatcher.api(f"LT.{dispatcher.serial}.N")["ok"]


def test_a_note_a_status_a_backup_and_a_pre_empt_are_one_line_from_any_display(dispatcher):
    first, second, other = (call(dispatcher) for _ in range(3))
    dispatcher.api(f"D.{first}.2B3")
    showing = dispatcher.pane.locator(".listing header:visible, .heading h2:visible")
    displays = ("US", "?", "HI.12345 BEACH", f"REC.{other}", f"EN.{other}")
    for turn, display in enumerate(displays):
        say(dispatcher, display)
        expect(showing).to_have_count(1)
        before = showing.text_content()
        assert say(dispatcher, f"N.2B3.NOTE {turn}") == f"NOTED ON {first}"
        assert showing.text_content() == before
        assert "2B3" in say(dispatcher, f"{'AI'[turn % 2]}.2B3")
        say(dispatcher, display)
        assert say(dispatcher, "BU.2B3.2B4").startswith("DISP: 2B4, BACKING 2B3")
        say(dispatcher, display)
        assert say(dispatcher, f"PE.{second}.2B4").startswith("DISP: 2B4")
        dispatcher.api("F.2B4")
    assert {f"2B3: NOTE {turn}" for turn in range(5)} <= set(dispatcher.stored_remarks())
