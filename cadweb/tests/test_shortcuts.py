"""Each short cut against its library's own way. See also test_protocol and test_prepared."""

import asyncio
import copy
import subprocess
import sys

import pytest
from django.core.asgi import get_asgi_application
from django.db import models, transaction

from agency.database import sql
from cadweb.handler import HttpHandler
from dispatch.tests.room import Room


def work_a_call():
    room = Room()
    event = room.working("1A1", "1A2", RE="O'BRIEN SAYS 100% ñ")
    room.do("P1", "UP", room.show(event, "P1"), RE="SECOND CALLER")
    room.call()
    for line in ("Q", "E.1A1.1A2", "A.1A1", "ES", "C.1A2.X"):
        room.do("N", line)


def contents(row):
    """With the rows that were loaded along with it."""
    if row is None:
        return None
    held = {name: repr(value) for name, value in vars(row).items() if name != "_state"}
    related = {name: contents(other) for name, other in row._state.fields_cache.items()}
    return type(row), row._state.adding, row._state.db, held, related


def test_a_compiled_query_finds_what_the_orm_finds(db, monkeypatch):
    short_cut, ours, djangos, fruitful = sql.compiled.__call__, [], [], set()

    def both(query, *args):
        rows, queryset = short_cut(query, *args), query._build(*args)
        for seen, found in ((ours, rows), (djangos, queryset)):
            ordered = found if queryset.ordered else sorted(found, key=lambda row: row.pk)
            seen.append([contents(row) for row in ordered])
        if rows:
            fruitful.add(query)
        return rows

    monkeypatch.setattr(sql.compiled, "__call__", both)
    work_a_call()
    assert ours == djangos
    assert len(fruitful) >= 8


@pytest.mark.parametrize("write", ["insert", "update"])
def test_a_row_is_written_as_model_save_writes_it(db, monkeypatch, write):
    short_cut, ours, djangos, kinds = getattr(sql, write), [], [], set()

    def stored(row):
        columns = type(row)._base_manager.values().get(pk=row.pk)
        columns.pop("id", None)  # a sequence does not roll back
        return columns, row._state.adding, row._state.db

    def both(row, names=None):
        with transaction.atomic():
            twin = copy.copy(row)
            models.Model.save(twin, force_insert=names is None, update_fields=names)
            djangos.append(stored(twin))
            transaction.set_rollback(True)
        short_cut(row) if names is None else short_cut(row, names)
        ours.append(stored(row))
        kinds.add(type(row).__name__)

    monkeypatch.setattr(sql, write, both)
    work_a_call()
    assert ours == djangos
    assert kinds >= {"Event", "Unit", "Assignment"}


async def exchange(application, method, path):
    headers = [(b"host", b"localhost"), (b"content-type", b"application/json")]
    scope = {"type": "http", "method": method, "path": path, "headers": headers}
    incoming, sent = asyncio.Queue(), []
    incoming.put_nowait({"type": "http.request", "body": b"{}"})

    async def send(message):
        sent.append(message)

    await application(scope, incoming.get, send)
    start, *parts = sent
    return start["status"], start["headers"], b"".join(part.get("body", b"") for part in parts)


@pytest.mark.filterwarnings("ignore:StreamingHttpResponse must consume")
def test_a_request_is_answered_as_by_djangos_handler(db):
    ours, djangos = HttpHandler(), get_asgi_application()
    for *request, status in [
        ("POST", "/api/v1/commands", 401),
        ("GET", "/dispatch", 302),
        ("GET", "/static/admin/css/base.css", 200),
        ("GET", "/api/v1/nowhere", 404),
        ("GET", "/\0", 400),
    ]:
        answer = asyncio.run(exchange(ours, *request))
        assert answer == asyncio.run(exchange(djangos, *request))
        assert answer[0] == status


def test_celery_alone_would_run_code_from_the_current_folder(tmp_path):
    (tmp_path / "planted.py").write_text("raise SystemExit('the planted file ran')")

    def complaint(program):
        command = [sys.executable, "-P", "-m", program, "-A", "planted", "report"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr

    assert "the planted file ran" in complaint("celery")
    assert "planted was not found" in complaint("cadweb.services.celery")
