"""Every kind of import, beside hand edits of its rows, while commands run."""

import http.client
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from urllib.parse import urlencode

import psycopg

from drill.room import Room

ROWS = 500
#: No command may take longer. The write lock is held for far less, but the cores are shared.
LONGEST_WAIT_SECONDS = 2.0
REFUSAL = "An import is working on"
SESSION = """
from django.test import Client
from agency.models import User
browser = Client()
browser.force_login(User.objects.create(username="{0}", serial="{1}", role="{0}"))
print(browser.session.session_key, *browser.cookies)
"""


@dataclass(frozen=True)
class Case:
    """In `row`, `{n}` counts from 100 and `{v}` is the file's version, so every row changes."""

    head: str
    row: str
    #: The page that edits the row whose key `query` finds, and what is typed there.
    page: str = ""
    query: str = ""
    typed: dict[str, str] = field(default_factory=dict)
    most: int = ROWS

    def file(self, version: int, rows: int = ROWS) -> str:
        numbers = range(100, 100 + min(rows, self.most))
        lines = (self.row.format(n=n, v=version, letter=chr(n - 24)) for n in numbers)
        return "\n".join([self.head, *lines])


def _admin(
    table: str, head: str, row: str, key: str = "id", most: int = ROWS, **typed: str
) -> Case:
    page = f"/admin/{table.replace('_', '/')}/{{}}/change/"
    mine = "WHERE name LIKE 'Z%'" if table.startswith("agency") else ""
    return Case(head, row, page, f"SELECT min({key}) FROM {table} {mine}", typed, most)


def _geofile(kind: str, head: str, row: str, **typed: str) -> Case:
    query = f"SELECT min(id) FROM addressing_{kind}"
    return Case(head, row, f"/geofile/{kind}/{{}}", query, typed)


_ON_OAK = {"street": "OAK ST", "number": "100"}
CASES = {
    "areas": _admin(
        "agency_area", "area,kind,beats", "Z{n},radio,{n}{v}", "name", 50,
        kind="radio", beats="TYPED",
    ),
    "streets": _geofile(
        "segment", "street,left_from,left_to,rd", "ELM ST,{n}0,{n}8,{v}",
        left_from="1000", left_to="1008", left_rd="TYPED",
    ),
    "addresses": _geofile("address", "number,street,use", "{n},OAK ST,USE {v}", use="TYPED"),
    "zones": Case("rd,geometry", '{v},"POLYGON ((1 1, 2 1, 2 2.{n}, 1 1))"', most=20),
    "places": _geofile(
        "place", "name,number,street,apt", "SHOP {n},{n},OAK ST,{v}", name="TYPED", **_ON_OAK
    ),
    "aliases": _geofile(
        "alias", "alias,street", "OLD{n} V{v} RD,OAK ST", alias="TYPED RD", street="OAK ST"
    ),
    "lists": Case(
        "kind,number,street,name,reference,text",
        "warrant,{n},OAK ST,SUBJECT,W{n},VERSION {v}",
        "/records/{}/end",
        "SELECT min(id) FROM addressing_element WHERE ended = ''",
        {"how": "served"},
    ),
    "history": Case("number,received", "H{v}-{n},2020-01-01 10:00"),
    "types": _admin(
        "agency_eventtype", "code,name", "Z{n},Z{v}", "code", 300,
        name="Z TYPED", precedence="3", officers="1",
    ),
    "mir": _admin("agency_mircode", "code,name", "{n},Z{v}", "code", 10, name="Z TYPED"),
    "dispositions": _admin(
        "agency_disposition", "code,name", "{letter},Z{v}", "code", 2, name="Z TYPED"
    ),
    "personnel": _admin("dispatch_person", "serial,name", "9{n},V{v}", "serial", name="TYPED"),
    "vehicles": _admin(
        "dispatch_vehicle", "number,plate", "{n},P{v}", "number", condition="out", fault="TYPED"
    ),
    "roster": _admin(
        "dispatch_rosterline", "watch,unit,area,officers", "DAY,U{n},N,{v}{n}",
        watch="DAY", unit="U100", area="N", officers="TYPED",
    ),
    "directory": _admin(
        "dispatch_listing", "name,telephone", "TOW {n},555-010{v}",
        name="TOW 100", telephone="1", notes="TYPED",
    ),
    "tows": _admin(
        "dispatch_towcompany", "name,telephone", "HOOK {n},555-010{v}",
        name="HOOK 100", telephone="1", notes="TYPED",
    ),
    "runcards": _admin("dispatch_runcard", "box,first", "{n},E{v}", box="100", first="TYPED"),
    "alarms": _admin(
        "dispatch_alarmsite", "site,name,address", "{n},V{v},{n} OAK ST", "id", 300,
        number="100", name="TYPED", address="100 OAK ST", type="SUSP", dept="P",
    ),
}  # fmt: skip


def beside_hand_edits(room: Room, times: int) -> None:
    cad, outcomes = room.cad, Counter[str]()

    def load(kind: str, version: int) -> None:
        (file := cad.root / f"{kind}.csv").write_text(CASES[kind].file(version))
        cad.run("import", kind, file)

    with room.working(), ThreadPoolExecutor(1) as pool:
        admin, clerk = _session(room, "admin", 2), _session(room, "records", 3)
        with psycopg.connect(room.database_url, autocommit=True) as database:
            for kind, case in CASES.items():
                load(kind, 1)
                importing = pool.submit(load, kind, 2)
                while case.page and not importing.done():
                    [(key,)] = database.execute(case.query)
                    outcome = _edit(room, clerk if kind == "lists" else admin, case, key)
                    outcomes[outcome] += 1
                    outcomes["served"] += kind == "lists" and outcome == "saved"
                    room.require(outcome in ("saved", "refused", "replaced"), f"{kind}: {outcome}")
                    time.sleep(0.05)
                importing.result()
                room.time_recovery()
            [(served,)] = database.execute(
                "SELECT count(*) FROM addressing_element WHERE ended = 'served'"
            )
    room.require(served == outcomes["served"], f"{outcomes['served']} served, {served} stayed so")
    room.require(outcomes["saved"] and outcomes["refused"], f"the edits met no import: {outcomes}")
    room.require(room.result.longest_wait <= LONGEST_WAIT_SECONDS, "a command waited too long")
    room.require(not room.result.sent_again, "a command had to be sent again")


def _session(room: Room, role: str, serial: int) -> str:
    said = room.cad.run("shell", "-v", "0", "-c", SESSION.format(role, serial)).stdout
    key, cookie = said.split()
    return f"{cookie}={key}"


def _edit(room: Room, session: str, case: Case, key: object) -> str:
    """Fills in the page as a browser would, and says how that ended."""
    cookies = dict([session.split("=")])

    def ask(path: str, form: dict[str, str] | None = None) -> tuple[int, str, str]:
        headers = {
            "Cookie": "; ".join(map("=".join, cookies.items())),
            "Content-Type": "application/x-www-form-urlencoded",
            "X-CSRFToken": next((v for name, v in cookies.items() if "csrf" in name), ""),
        }
        link = http.client.HTTPConnection("127.0.0.1", room.cad.port, timeout=30)
        try:
            link.request("POST" if form else "GET", path, urlencode(form or {}), headers)
            answer = link.getresponse()
            for cookie in answer.headers.get_all("Set-Cookie", []):
                name, _, value = cookie.partition(";")[0].partition("=")
                cookies[name] = value
            return answer.status, answer.headers.get("Location", ""), answer.read().decode()
        finally:
            link.close()

    path = case.page.format(key)
    opened, _, _ = ask(path.removesuffix("/end"))
    status, onward, text = ask(path, case.typed)
    if 404 in (opened, status) or "replaced by an import" in text:
        return "replaced"
    if status == 302 and path.endswith("/end"):
        text = ask(onward)[2]
    if REFUSAL in text:
        return "refused"
    return "saved" if status == 302 and "login" not in onward else f"{path} answered {status}"
