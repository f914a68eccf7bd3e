"""Health, metrics and the log."""

import logging
from datetime import timedelta

import redis
from django.conf import settings
from django.db import IntegrityError, transaction
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from agency.jobs import health
from agency.models import ServiceClock
from agency.tasks import sweep_jobs
from cadweb.logs import Discreet
from complaints.models import Event
from dispatch.tests.conftest import room

__all__ = ["room"]


def test_health_names_the_part_that_is_away(db, client, monkeypatch):
    def degraded():
        answer = client.get("/healthz")
        assert answer.status_code == 200
        return set(answer.json()["degraded"]) - {"disk"}

    with redis.Redis.from_url(settings.REDIS_URL) as broker:
        broker.delete(health.PULSE, "celery")
        with monkeypatch.context() as patch:
            patch.setattr(health, "PULSE_SECONDS", 10**9)
            assert degraded() == set(), "no task has been due since Redis started"
            patch.setattr(health, "PULSE_SECONDS", 0)
            assert degraded() == {"scheduler"}
        broker.lpush("celery", "a task that nobody takes")
        assert degraded() == {"worker"}
        broker.delete("celery")
    sweep_jobs()
    assert degraded() == set()
    ServiceClock.objects.create(ticked_at=timezone.now() - timedelta(minutes=1))
    assert degraded() == {"timers"}


def test_metrics_count_the_room_and_quote_nobody(room, client):
    room.call(NAM="SECRET")
    room.working("1A")
    client.force_login(room.hire("boss", "1", "manager"))
    text = client.get("/api/v1/metrics", headers={"Accept": "text/plain;q=0.5,*/*;q=0.1"}).text
    samples = [s for family in text_string_to_metric_families(text) for s in family.samples]
    events = {s.labels["state"]: s.value for s in samples if s.name == "cadweb_open_events"}
    assert events == {"queued": 1, "waiting": 0, "dispatched": 1}
    assert "SECRET" not in text and "KELP" not in text


def test_an_error_that_quotes_a_row_is_logged_without_it(room, caplog):
    name = "secret".upper()
    room.call(NAM=name)
    try:
        with transaction.atomic():
            Event.objects.update(state="closed")
    except IntegrityError as error:
        assert name in str(error)
        logging.getLogger("test").exception("it failed: %s %r", error, error)
        logging.getLogger("celery").error("raised %(exc)s", {"exc": repr(error)})
    logged = "".join(map(Discreet().format, caplog.records))
    assert "SQLSTATE 23514" in logged and "test_watching.py" in logged and name not in logged
