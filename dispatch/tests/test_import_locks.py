"""Imports beside hand edits of the same rows, each on a connection of its own."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from hashlib import sha256
from threading import Event

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from addressing import changes
from addressing.imports import kinds, run
from addressing.lists.models import Element
from addressing.lists.queries import history
from addressing.tasks import check_flags
from agency.journal import WRITE_LOCK
from agency.models import Area, JournalEntry
from complaints.actions import flags
from dispatch.models import Person
from dispatch.tests.room import Room, load
from dispatch.tests.test_lists import browser_of
from drill.imports import CASES, REFUSAL

PATIENCE = 30


@contextmanager
def held_open(kind, text):
    """An import that has written every row, and has yet to take the write lock."""
    written, may_commit, stage = Event(), Event(), run.stage

    def pause(*arguments):
        staged = stage(*arguments)
        written.set()
        assert may_commit.wait(PATIENCE), "Something waited for the import"
        return staged

    def work():
        try:
            load(kind, text)
        finally:
            written.set()
            connection.close()

    with pytest.MonkeyPatch.context() as patch, ThreadPoolExecutor(1) as pool:
        patch.setattr(run, "stage", pause)
        importing = pool.submit(work)
        try:
            assert written.wait(PATIENCE)
            yield
        finally:
            may_commit.set()
            importing.result()


def edit(browser, case):
    with connection.cursor() as cursor:
        cursor.execute(case.query)
        return browser.post(case.page.format(*cursor.fetchone()), case.typed, follow=True)


def test_a_hand_edit_beside_any_import_is_refused_at_once_and_commands_go_on(transactional_db):
    assert CASES.keys() == kinds().keys()
    room = Room()
    admin = browser_of(room.hire("admin", "40", "admin"))
    clerk = browser_of(room.hire("clerk", "41", "records"))
    for kind, case in CASES.items():
        browser = clerk if kind == "lists" else admin
        load(kind, case.file(1, rows=2))
        with held_open(kind, case.file(2, rows=2)):
            room.call(LOC="100 OAK")
            if not case.page:
                continue
            page = edit(browser, case).text
            assert REFUSAL in page, kind
            assert kind == "lists" or "TYPED" in page, kind
        saved = edit(browser, case)
        assert saved.redirect_chain and REFUSAL not in saved.text, kind
    assert [e.ended for e in Element.objects.order_by("id")] == ["served", ""]

    load("areas", "area,kind\nSPARE,radio")
    with held_open("roster", "watch,unit,area,officers\nDAY,U1,SPARE,1"):
        page = admin.post("/admin/agency/area/SPARE/delete/", {"post": "yes"}, follow=True)
        assert REFUSAL in page.text
    with held_open("personnel", "serial,name\n9100,NEW"):
        chosen = {"action": "delete_selected", "_selected_action": "9100", "post": "yes"}
        assert REFUSAL in admin.post("/admin/dispatch/person/", chosen, follow=True).text
    assert (
        Area.objects.filter(name="SPARE").exists() and Person.objects.get(pk="9100").name == "NEW"
    )


def test_the_work_under_the_write_lock_does_not_grow_with_the_file(room):
    def under_the_lock(kind, version, rows):
        with CaptureQueriesContext(connection) as asked:
            load(kind, CASES[kind].file(version, rows))
        statements = [query["sql"] for query in asked]
        first = next(at for at, sql in enumerate(statements) if str(WRITE_LOCK) in sql)
        assert any("SET CONSTRAINTS ALL IMMEDIATE" in sql for sql in statements[:first])
        return len(statements) - first

    many = changes.MOST_CHANGES + 1
    for kind in ("addresses", "lists", "personnel"):
        few = under_the_lock(kind, 1, 2)
        assert [under_the_lock(kind, version, many) for version in (2, 3)] == [few, few]
    entry = JournalEntry.objects.filter(action="import_lists").latest("seq")
    [batch] = entry.content["changes"]
    kept = changes.BulkChange.objects.filter(batch=batch["key"]).order_by("id")
    assert batch["noted"]["sha256"] == sha256("\n".join(c.body for c in kept).encode()).hexdigest()
    steps = history(Element.objects.get(reference="W100"))
    assert [step.changes[0][2] for step in steps] == ["VERSION 3", "VERSION 2"]


def test_open_events_get_an_import_s_flags_a_few_at_a_time_even_if_it_dies_first(room, monkeypatch):
    events = [room.call() for _ in range(flags.BATCH + 1)]
    with monkeypatch.context() as patch:
        patch.setattr(run, "tell_sweepers", lambda: None)
        load("lists", "kind,address,name\ngun,110 KELP,SUBJECT")
    check_flags()
    assert {room.show(event)["location"]["flags"] for event in events} == {"--G-----"}
    check_flags()
    assert JournalEntry.objects.filter(action="refresh_flags").count() == 2
