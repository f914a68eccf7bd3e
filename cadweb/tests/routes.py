"""Who may reach each route. A route that is not listed here fails the walk."""

import re
from uuid import UUID

from django.urls import URLResolver, get_resolver

from agency.models import Role

W, D, S, O, R, M, A = Role.values  # noqa: E741
NOBODY = "nobody"
SIGNED_IN = {W, D, S, O, R, M, A}
ANYONE = {*SIGNED_IN, NOBODY}
WATCHERS = {W, D, S, M, A}

_TABLE = [
    (ANYONE, "service-worker.js"),
    (ANYONE, "healthz sign-in sign-out admin admin/login/ admin/logout/"),
    (ANYONE, "sign-in/code"),
    (SIGNED_IN, "account api/v1/session api/v1/session/renew"),
    ({S, A}, "api/v1/locked-accounts api/v1/locked-accounts/release"),
    (SIGNED_IN, "(home) jobs/* jobs/*/cancel jobs/*/files/*"),
    (SIGNED_IN, "api/v1/me api/v1/reference api/v1/schema api/v1/docs"),
    (SIGNED_IN, "api/v1/locations/verify api/v1/locations/complete"),
    (SIGNED_IN, "api/v1/locations/nearest api/v1/map"),
    ({W, D, S, O}, "api/v1/commands api/v1/messages/delivered"),
    ({W, D, S}, "calls api/v1/calls/check"),
    ({D, S}, "dispatch boards api/v1/events/*/recommendation"),
    ({D, S}, "log outage outage/write outage/records/* outage/cards outage/cards/*"),
    ({D, S, O}, "api/v1/events/*/lists api/v1/events/*/attachments/*"),
    ({D, S, O}, "api/v1/lookouts/*/photo"),
    ({D, S}, "lookouts lookouts/* lookouts/*/cancel"),
    ({W, D, S}, "scheduled scheduled/*/cancel"),
    (SIGNED_IN - {A}, "api/v1/events/*/timeline"),
    (WATCHERS, "monitor map api/v1/board"),
    ({*WATCHERS, O}, "api/v1/positions"),
    ({O}, "mobile api/v1/field"),
    ({O}, "api/v1/field/around api/v1/field/route api/v1/field/recent api/v1/field/codes"),
    ({S}, "supervisor list-reads"),
    ({W, D, S, R, M}, "events events/*"),
    ({R}, "records records/review records/new/* records/* records/*/end records/*/files"),
    ({R}, "records/*/files/* records/report cases cases/edit-list cases/*/mask"),
    ({R, S, M}, "cases/behind cases/*"),
    ({R, S, M}, "reports reports/* reports/library reports/schedules reports/schedules/*/remove"),
    ({R, S, M}, "reports/runs/* reports/runs/*/charts/* reports/runs/*/files/*"),
    ({R, S, M}, "api/v1/reports api/v1/report-runs api/v1/report-runs/*"),
    ({R, S, M}, "api/v1/report-runs/*/cancel api/v1/report-runs/*/files/*"),
    ({R, M, A}, "uploads/new uploads/files uploads/files/* uploads/files/*/discard uploads/*"),
    ({S, M}, "planning planning/* planning/*/* planning/runs/* planning/runs/*/charts/*"),
    ({S, M}, "planning/runs/*/files/* planning/examples/*.toml"),
    ({M, A}, "api/v1/metrics"),
    ({A}, "setup geofile geofile/worklist geofile/quality geofile/street/* geofile/removed/*"),
    ({A}, "geofile/*/new geofile/*/*"),
    # Only a receiver's own token opens it.
    (set(), "api/v1/alarms"),
]
OPEN_TO = {route: roles for roles, routes in _TABLE for route in routes.split()}
_PART = re.compile(r"\(\?P<(\w+)>[^)]*\)|<(?:(\w+):)?(\w+)>")


def roles_for(name):
    return OPEN_TO.get(name, {A} if name.startswith("admin/") else None)


def routes(number="26-000001"):
    """Each route's name in the table, and a path that reaches it."""

    def sample(part):
        if part[2] == "uuid":
            return str(UUID(int=1))
        named = {"number": number, "kind": "place", "app_label": "agency", "name": "morning"}
        return "1" if part[2] == "int" else named.get(part[1] or part[3], "1")

    return {
        _PART.sub("*", pattern) or "(home)": "/" + _PART.sub(sample, pattern).replace("\\", "")
        for pattern in _patterns(get_resolver().url_patterns)
    }


def _patterns(patterns, prefix=""):
    for one in patterns:
        whole = prefix + re.sub(r"^\^|(\$|\\Z)$", "", str(one.pattern))
        if isinstance(one, URLResolver):
            yield from _patterns(one.url_patterns, whole)
        else:
            yield whole
