"""One demo installation for all the browser tests, and signed-in pages on it."""

import pytest
from playwright.sync_api import expect

from agency.signin.sessions import DEMO_PASSWORD
from cadweb.tests.installation import Installation
from frontend.tests.console import Console

expect.set_options(timeout=15_000)
LAPTOP = {"width": 1366, "height": 768}


@pytest.fixture(scope="session")
def demo():
    with Installation() as installation:
        installation.env["CADWEB_DEMO_DAYS"] = "45"
        yield installation.start("--demo")


@pytest.fixture(scope="session")
def session_cookies():
    """By user. Hashing a password for each test would take longer than most of the tests."""
    return {}


@pytest.fixture
def new_context(browser, demo):
    """Makes browser profiles, and fails the test if a script in one of them reports an error."""
    contexts, errors = [], []

    def note(message):
        # The browser itself logs each refused command and each failed connection.
        refused = message.text.startswith("Failed to load") and "/api/" in message.location["url"]
        expected = refused or "net::ERR_" in message.text or "WebSocket connection" in message.text
        if message.type == "error" and not expected:
            errors.append(message.text)

    def make(**options):
        # Copying each page for its service worker would slow every test.
        usual = {"base_url": demo.url, "viewport": LAPTOP, "service_workers": "block"}
        context = browser.new_context(**usual | options)
        context.on("console", note)
        context.on("weberror", lambda error: errors.append(error.error.stack))
        contexts.append(context)
        return context

    yield make
    for context in contexts:
        context.close()
    assert not errors


@pytest.fixture
def seat(new_context, session_cookies):
    """seat("dispatcher", "N") is that demo user's own console, logged on to that area."""

    def take(username, area=None, path="/", **options):
        context = new_context(**options)
        context.add_cookies(session_cookies.get(username, []))
        page = context.new_page()
        page.goto(path)
        if "/sign-in" in page.url:
            page.get_by_label("User name").fill(username)
            page.get_by_label("Password").fill(DEMO_PASSWORD)
            page.get_by_role("button", name="Sign in", exact=True).click()
            page.wait_for_url(lambda url: "/sign-in" not in url)
            session_cookies[username] = context.cookies()
        console = Console(page)
        if page.locator("body.live").count():
            console.ready()
        if area and area not in page.locator("#position").inner_text().split():
            assert not console.send(f"LT.{console.serial}.{area}").startswith("*")
            expect(page.locator("#log-on")).to_be_hidden()
        return console

    return take


@pytest.fixture
def writer(seat):
    return seat("writer", "P1")


@pytest.fixture
def dispatcher(seat):
    """Leaves no event open for the next test."""
    console = seat("dispatcher", "N")
    yield console
    for assignment in console.stored("assignment"):
        if not assignment["ended_at"]:
            console.api(f"C.{assignment['unit']}.052K.01")
    for event in console.stored("event"):
        console.api("CA", event=event["number"])
