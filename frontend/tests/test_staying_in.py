"""Signing in, and in again, in a real browser. A breach of the security policy fails these too."""

import psycopg
from playwright.sync_api import expect

from agency.signin.sessions import DEMO_PASSWORD
from frontend.tests.authenticator import code_of
from frontend.tests.console import Console

PASSWORD = "tide pool heron"


def age(demo, page, column, interval):
    """Move this browser's own session into the past, and bring its window to the front."""
    keys = [cookie["value"] for cookie in page.context.cookies()]
    with psycopg.connect(demo.database_url) as database:
        database.execute(
            f"UPDATE agency_browsersession SET {column} = now() - %s::interval"
            " WHERE session_key = ANY(%s)",
            [interval, keys],
        )
    page.evaluate("dispatchEvent(new Event('focus'))")


def give_password(page, name, password=PASSWORD):
    page.get_by_label("User name").fill(name)
    page.get_by_label("Password").fill(password)
    page.keyboard.press("Enter")


def test_a_new_writer_enrols_signs_in_with_a_code_and_again_in_mid_call(demo, new_context):
    demo.run("adduser", "recruit", "--serial", "7788", "--role", "complaint", stdin=PASSWORD)
    page = new_context().new_page()
    page.goto("/")
    give_password(page, "recruit")
    key = page.locator("#key").inner_text()
    page.get_by_label("Code", exact=True).fill(code_of(key))
    page.keyboard.press("Enter")
    recovery_code = page.locator(".recovery li").first.inner_text()
    page.get_by_role("button", name="Sign out").click()
    give_password(page, "recruit")
    page.get_by_label("Code").fill(code_of(key, steps_ahead=1))
    page.keyboard.press("Enter")
    console = Console(page).ready()
    console.send("LT.7788.P3")

    console.fill_call("MAN AT THE")
    age(demo, page, "proved_at", "11 hours 50 minutes")
    expect(page.locator("#session-bar")).to_contain_text("ends in 10 min")
    age(demo, page, "proved_at", "12 hours")
    expect(page.locator("#link")).to_have_text("SIGNED OUT")
    expect(page.locator("#session-bar")).to_contain_text("12 hours are up")
    console.keys(" BACK", "<Alt+0>", PASSWORD, "<Tab>", recovery_code, "<Enter>")
    expect(page.locator("#session-dialog")).to_have_count(0)
    expect(console.ready().field("RE")).to_be_focused()
    console.keys(" DOOR")
    expect(console.field("RE")).to_have_value("MAN AT THE BACK DOOR")
    expect(page.locator("#position")).to_contain_text("P3")

    # A reload goes by way of the sign-in page, and the draft outlasts that too.
    age(demo, page, "proved_at", "12 hours")
    page.reload()
    expect(page.get_by_label("User name")).to_be_visible()
    age(demo, page, "proved_at", "0")
    page.goto("/calls")
    expect(console.ready().field("RE")).to_have_value("MAN AT THE BACK DOOR")
    assert console.send("LO.P3") == "LOGGED OFF P3"


def test_an_idle_admin_page_is_covered_and_its_form_saves_afterwards(demo, new_context):
    page = new_context().new_page()
    page.goto("/sign-in?next=/api/v1/docs")
    give_password(page, "admin", DEMO_PASSWORD)
    expect(page.get_by_role("cell", name="Run one command")).to_be_visible()
    page.goto("/admin/agency/journalentry/")
    page.goto("/admin/agency/bannedword/add/")
    word = page.get_by_label("Word:")
    word.fill("pelican")
    age(demo, page, "active_at", "31 minutes")
    expect(page.get_by_text("This screen is locked")).to_be_visible()
    page.keyboard.press("Escape")
    expect(word).to_be_hidden()
    page.get_by_label("Password", exact=True).fill(DEMO_PASSWORD)
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".messagelist")).to_contain_text("pelican")


def test_a_locked_page_stays_covered_when_it_is_reloaded_with_the_server_gone(demo, new_context):
    page = new_context(service_workers="allow").new_page()
    page.goto("/sign-in")
    give_password(page, "supervisor", DEMO_PASSWORD)
    page.wait_for_selector("body[data-kept]")
    age(demo, page, "active_at", "31 minutes")
    expect(page.get_by_text("This screen is locked")).to_be_visible()
    demo.stop()
    try:
        page.reload()
        expect(page.locator("body[data-copy]")).to_be_attached()
        expect(page.get_by_text("This screen is locked")).to_be_visible()
        expect(page.locator("main")).to_be_hidden()
    finally:
        demo.start("--demo")
