import time

from playwright.sync_api import expect

from frontend.tests.console import ADDRESS, COMMANDS, Console, hold_commands


def lose_answers(console):
    """The server gets each command, and the page never hears so."""

    def lose(route):
        route.fetch()
        route.abort()

    console.page.route(COMMANDS, lose)


def test_a_double_enter_or_a_double_click_makes_one_call(writer, dispatcher):
    writer.fill_call("BY KEY")
    writer.keys("<Escape>", "R.2.N", "<Enter>", "<Enter>")
    assert writer.settled().startswith("ROUTED")
    writer.fill_call("BY MOUSE")
    writer.pane.locator(".actions .primary").dblclick()
    assert writer.settled().startswith("ROUTED")
    assert sorted(writer.stored_remarks()) == ["BY KEY", "BY MOUSE"]


def test_a_call_whose_answer_is_lost_is_made_once_even_after_a_reload(writer, dispatcher):
    lose_answers(writer)
    writer.fill_call("ONLY ONCE")
    writer.keys("<Escape>", "R.2.N", "<Enter>")
    expect(writer.answer).to_contain_text("NOT CONFIRMED")
    writer.page.context.set_offline(True)
    writer.page.unroute_all(behavior="ignoreErrors")
    writer.page.goto("about:blank")
    writer.page.context.set_offline(False)
    writer.page.goto("/calls")

    expect(writer.answer).to_contain_text("ROUTED")
    expect(writer.field("RE")).to_have_value("")
    assert writer.stored_remarks() == ["ONLY ONCE"]


def test_an_old_unit_command_goes_only_when_asked_again(dispatcher):
    page = dispatcher.page
    number = dispatcher.route()
    page.route(COMMANDS, lambda route: route.abort())
    dispatcher.keys(f"D.{number}.2B3", "<Enter>")
    expect(dispatcher.answer).to_contain_text("NOT CONFIRMED")
    page.clock.set_system_time(time.time() + 600)
    expect(page.locator("#tray")).to_contain_text("NOT CONFIRMED")
    page.unroute_all()

    dispatcher.reload()
    expect(page.locator("#tray")).to_contain_text(f"D.{number}.2B3")
    assert not dispatcher.stored("assignment")
    dispatcher.keys("<Alt+s>")
    expect(dispatcher.unit("2B3")).to_contain_text("Dispatched")
    expect(page.locator("#tray")).to_be_empty()


def test_a_closed_tab_keeps_its_narrative_and_an_open_one_is_left_alone(writer):
    def another_tab():
        page = writer.page.context.new_page()
        page.goto("/calls")
        return Console(page).ready()

    writer.fill_call("FIRST TAB")
    second = another_tab()
    expect(second.field("RE")).to_have_value("")
    second.fill_call("SECOND TAB")
    second.page.close()

    expect(another_tab().field("RE")).to_have_value("SECOND TAB")
    expect(writer.reload().field("RE")).to_have_value("FIRST TAB")


def test_a_draft_outlasts_signing_out_and_is_not_shown_to_the_next_user(writer):
    def change_to(username):
        writer.page.get_by_role("button", name="Sign out").click()
        writer.page.locator(f"button[value={username}]").click()
        writer.page.wait_for_selector("body.live")
        writer.page.goto("/calls")
        return writer.ready()

    writer.fill_call("MINE ALONE")
    expect(change_to("supervisor").field("RE")).to_have_value("")
    expect(change_to("writer").field("RE")).to_have_value("MINE ALONE")


def test_signing_out_blanks_the_draft_in_another_tab_until_its_writer_is_back(writer):
    writer.fill_call("MINE ALONE")
    other = writer.page.context.new_page()
    other.goto("/monitor")
    Console(other).ready()
    other.get_by_role("button", name="Sign out").click()
    expect(writer.page.get_by_text("You signed out in another tab")).to_be_visible()
    expect(writer.field("RE")).to_be_hidden()
    other.locator("button[value=writer]").click()
    expect(writer.field("RE")).to_be_visible()
    expect(writer.field("RE")).to_have_value("MINE ALONE")


def test_displaying_another_event_holds_what_was_typed(dispatcher):
    first, second = dispatcher.route(), dispatcher.route()
    dispatcher.send(f"EN.{first}")
    dispatcher.field("RE").fill("NOT SAVED YET")
    assert "HELD" in dispatcher.send(f"EN.{second}")
    expect(dispatcher.field("RE")).to_have_value("")
    dispatcher.send(f"EN.{first}")
    expect(dispatcher.field("RE")).to_have_value("NOT SAVED YET")

    dispatcher.keys("<F8>")
    expect(dispatcher.page.locator("#tray")).to_contain_text(first[-4:])
    dispatcher.keys("<Alt+h>")
    expect(dispatcher.field("RE")).to_have_value("NOT SAVED YET")


def test_two_quick_edits_do_not_undo_each_other(dispatcher):
    dispatcher.send(f"EN.{dispatcher.route(VEH='VAN')}")
    release = hold_commands(dispatcher)
    dispatcher.field("VEH").fill("CAR")
    dispatcher.field("NAM").fill("CALLER, ONE")
    dispatcher.field("RE").fill("FIRST")
    dispatcher.keys("<Control+Enter>")
    dispatcher.field("VEH").fill("VAN")
    dispatcher.field("RE").fill("FIRST SECOND")
    dispatcher.keys("<Control+Enter>")

    assert not release().startswith("*")
    form = dispatcher.stored("event")[0]["form"]
    assert (form["VEH"], form["NAM"]) == ("VAN", "CALLER, ONE")
    assert sorted(dispatcher.stored_remarks()) == ["FIRST", "SECOND"]
    expect(dispatcher.field("RE")).to_have_value("")


def test_the_next_call_can_be_typed_while_the_last_is_on_its_way(writer, dispatcher):
    release = hold_commands(writer)
    writer.fill_call("FIRST CALL")
    writer.keys("<Escape>", "R.2.N", "<Enter>", "B", "<Enter>", ADDRESS)
    assert release().startswith("ROUTED")
    writer.keys(" BLVD")
    expect(writer.field("LOC")).to_have_value(f"{ADDRESS} BLVD")
    expect(writer.page.locator("#tray")).to_be_empty()
    assert writer.stored_remarks() == ["FIRST CALL"]


def test_a_dispatch_typed_behind_a_refused_display_does_not_go_to_the_old_event(dispatcher):
    dispatcher.send(f"EN.{dispatcher.route()}")
    release = hold_commands(dispatcher)
    dispatcher.keys("EN.9999", "<Enter>", "D..2B3", "<Enter>")
    assert release().startswith("*")
    expect(dispatcher.page.locator("#tray")).to_contain_text("NOT SENTD..2B3")
    assert not dispatcher.stored("assignment")
