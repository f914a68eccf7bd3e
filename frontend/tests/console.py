"""A signed-in browser page, driven as an operator would."""

import re
import uuid

from playwright.sync_api import expect

ADDRESS = "12345 BEACH"
COMMANDS = "**/api/v1/commands"


class Console:
    def __init__(self, page):
        self.page = page
        self.pane = page.locator(".pane[data-active]")
        self.line = self.pane.locator(".command input")
        self.answer = self.pane.locator(".answer .message")
        self.remarks = self.pane.locator(".remarks .text")

    def ready(self):
        self.page.wait_for_selector("body[data-link=live]:is([data-ready], .monitor, .supervisor)")
        return self

    def reload(self):
        self.page.reload()
        return self.ready()

    @property
    def serial(self):
        return self.page.locator("body").get_attribute("data-serial")

    def field(self, name):
        return self.pane.locator(f"[name={name}]")

    def keys(self, *strokes):
        """Type text, and press the keys named in angle brackets: keys("BURG", "<Tab>")."""
        for stroke in strokes:
            if key := re.fullmatch(r"<([\w+]+)>", stroke):
                self.page.keyboard.press(key[1])
            else:
                self.page.keyboard.type(stroke)

    def settled(self):
        expect(self.pane).to_have_attribute("aria-busy", "false")
        return self.answer.inner_text()

    def send(self, line):
        self.keys("<Escape>", line, "<Enter>")
        return self.settled()

    def fill_call(self, remark="", location=ADDRESS, kind="BURG"):
        self.keys("<F8>", location, "<Tab>", kind, "<Tab>", remark)

    def row(self, number):
        return self.page.locator(f"#events [data-event$='{number}']")

    def unit(self, name):
        return self.page.locator(f"#units [data-unit='{name}']")

    def api(self, command, **body):
        """Run a command as this user, but not through the screen."""
        return self.post("commands", {"command": command, **body}).json()

    def post(self, path, data):
        cookie = self.page.locator("body").get_attribute("data-csrf-cookie")
        token = next(one["value"] for one in self.page.context.cookies() if one["name"] == cookie)
        headers = {"X-CSRFToken": token, "Idempotency-Key": uuid.uuid4().hex}
        return self.page.request.post(f"/api/v1/{path}", data=data, headers=headers)

    def route(self, command="R.2.N", **form):
        answer = self.api(command, form={"LOC": ADDRESS, "TYPE": "BURG", **form})
        assert answer["ok"], answer["message"]
        return answer["event"]["number"]

    def stored(self, kind):
        """The server's own rows, whatever the screen says."""
        return list(self.page.request.get("/api/v1/board").json()["rows"].get(kind, {}).values())

    def stored_remarks(self):
        return [remark["text"] for remark in self.stored("remark")]


def hold_commands(console):
    """Stop the page's commands on their way. The function returned lets them go."""
    held, released = [], []
    console.page.route(
        COMMANDS, lambda route: route.continue_() if released else held.append(route)
    )

    def release():
        console.page.wait_for_timeout(50)
        assert len(held) == 1, "A pane sends one command at a time"
        released.append(True)
        held[0].continue_()
        return console.settled()

    return release
