"""Prometheus metrics. No label holds anything that a user typed."""

from collections.abc import Iterator

from django.db.models import Count
from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from prometheus_client import REGISTRY, CollectorRegistry, generate_latest
from prometheus_client.core import GaugeMetricFamily as Gauge
from prometheus_client.registry import Collector
from rest_framework.decorators import api_view, permission_classes
from rest_framework.request import Request

from agency import journal
from agency.alerts.actions import open_alerts
from agency.models import Job, JobState, Role
from agency.web.rest import allow
from cadweb import health
from complaints.models import State
from complaints.queries import open_events
from dispatch.live.hub import hub
from dispatch.models import Status
from dispatch.units.queries import units_on_duty

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"


def _by(name: str, about: str, label: str, keys: list[str], counts: dict[str, int]) -> Gauge:
    gauge = Gauge(f"cadweb_{name}", about, labels=[label])
    for key in keys:
        gauge.add_metric([key], counts.get(key, 0))
    return gauge


class Room(Collector):
    def collect(self) -> Iterator[Gauge]:
        away = dict.fromkeys(health.degraded_parts(), 1)
        yield _by("degraded", "1 while the part is failing", "part", [*health.PARTS], away)
        yield Gauge("cadweb_sockets", "Consoles and cars on this process", len(hub.followers))
        yield Gauge("cadweb_journal_entries", "The newest entry's number", journal.head()[0])
        yield Gauge("cadweb_open_alerts", "Alerts awaiting a supervisor", open_alerts().count())
        events = dict(open_events().values_list("state").annotate(n=Count("*")))
        states = [state for state in State.values if state != State.CLOSED]
        yield _by("open_events", "Open events", "state", states, events)
        units = dict(units_on_duty().values_list("status").annotate(n=Count("*")))
        yield _by("units", "Units on duty", "status", Status.values, units)
        jobs = dict(Job.objects.values_list("state").annotate(n=Count("*")))
        yield _by("jobs", "Jobs that are kept", "state", JobState.values, jobs)
        waiting = open_events().exclude(state=State.DISPATCHED)
        oldest = min(waiting.values_list("routed_at", flat=True), default=timezone.now())
        waited = max(0.0, (timezone.now() - oldest).total_seconds())
        yield Gauge("cadweb_oldest_waiting_seconds", "Of the calls without a unit", round(waited))


@extend_schema(exclude=True)
@api_view(["GET"])
@permission_classes([allow(Role.ADMIN, Role.MANAGER)])
def metrics(request: Request) -> HttpResponse:
    room = CollectorRegistry()
    room.register(Room())
    return HttpResponse(
        generate_latest(REGISTRY) + generate_latest(room), content_type=CONTENT_TYPE
    )
