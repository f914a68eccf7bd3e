"""The web process's entry point: pages and the API, the consoles' sockets, and their feed."""

import gc
import os
import sys

import django
from channels.routing import ProtocolTypeRouter

from cadweb.handler import THREADS, HttpHandler


def build() -> ProtocolTypeRouter:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cadweb.settings")
    # Beyond one a request thread, so that the sockets' feed never waits behind slow requests.
    os.environ.setdefault("CADWEB_DB_POOL", str(THREADS + 9))
    django.setup()

    from django.urls import get_resolver

    from dispatch import live

    # Import every view now, not during the first call of the shift.
    get_resolver().url_patterns  # noqa: B018
    routes = {"http": HttpHandler(), "websocket": live.sockets, "lifespan": live.lifespan}
    # What is loaded by now lives for ever; scanning it again would stall a command. What a
    # request makes mostly dies with it, so the collector need not look several times in each.
    gc.freeze()
    gc.set_threshold(10_000)
    # The write lock's holder gives up the interpreter at each query, and must soon have it back.
    sys.setswitchinterval(0.001)
    return ProtocolTypeRouter(routes)


application = build()
