"""Gives each pytest process a PostgreSQL and a Redis of its own, and the browser tests Chromium."""

import atexit
import functools
import os
import shutil
import tempfile
import time

import django
import hypothesis
import pytest
from django.conf import settings
from django.db.migrations import RunPython
from django.db.migrations.loader import MigrationLoader
from pytest_django.plugin import blocking_manager_key

from cadweb.folder import DataFolder
from cadweb.services import redis
from cadweb.services.lease import Lease

# At import, because the apps' own conftest files import models before any hook runs.
for name in ("DATABASE_URL", "REDIS_URL", "CADWEB_HOSTS", "CADWEB_HTTPS", "CADWEB_DB_POOL"):
    os.environ.pop(name, None)
# No test may reach a real state switch.
os.environ.pop("CADWEB_SWITCH_URL", None)
# Nor a real printer, or a real folder of failure records.
os.environ.pop("CADWEB_PRINTER", None)
os.environ.pop("CADWEB_FAILURE_RECORDS", None)
os.environ["CADWEB_DATA"] = tempfile.mkdtemp(prefix="cadweb-test-")
os.environ["DJANGO_SETTINGS_MODULE"] = "cadweb.tests.settings"
FOLDER = DataFolder.from_environment()
atexit.register(shutil.rmtree, FOLDER.path, ignore_errors=True)
django.setup()
# A worker that inherited this would load the settings early, with its parent's folder.
del os.environ["DJANGO_SETTINGS_MODULE"]
if FOLDER.path != settings.DATA_DIR:
    raise pytest.UsageError("Unset DJANGO_SETTINGS_MODULE: the tests must use their own database.")

hypothesis.settings.register_profile("cadweb", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("cadweb")

CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
UNUSED_FEATURES = (
    # The address bar's pop-ups cost each new profile over a second of processor time.
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup"),
    # This list replaces Playwright's, so it repeats those that call out or upset a test.
    *("AimEnabled", "LensOverlay", "MediaRouter", "NetworkTimeServiceQuerying", "HttpsUpgrades"),
    *("OptimizationHints", "PreconnectToSearch", "HttpsFirstBalancedModeAutoEnable"),
    *("AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose", "PaintHolding"),
    "AvoidCorsURLLoaderRestartOnRedirect",
)


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """Browser tests go last: Playwright's event loop stays in this thread and upsets asgiref."""
    result = yield
    items.sort(key=lambda item: "browser" in item.fixturenames)
    return result


@pytest.hookimpl(wrapper=True)
def pytest_runtest_teardown(item, nextitem):
    """A test that commits ends by emptying every table. Put back what the migrations had filled."""
    try:
        return (yield)
    finally:
        marked = any(mark.kwargs.get("transaction") for mark in item.iter_markers("django_db"))
        if nextitem and (marked or "transactional_db" in item.fixturenames):
            with item.config.stash[blocking_manager_key].unblock():
                apps, fillers = data_migrations()
                for fill in fillers:
                    fill(apps, None)


@functools.cache
def data_migrations():
    loader = MigrationLoader(None)
    graph = loader.graph
    steps = dict.fromkeys(step for leaf in graph.leaf_nodes() for step in graph.forwards_plan(leaf))
    operations = [operation for step in steps for operation in graph.nodes[step].operations]
    code = [operation.code for operation in operations if isinstance(operation, RunPython)]
    return loader.project_state().apps, [f for f in code if not f.__module__.startswith("django")]


@pytest.fixture(scope="session", autouse=True)
def redis_server():
    FOLDER.create()
    server = redis.launch(FOLDER)
    while not FOLDER.redis_socket.exists():
        assert server.poll() is None, FOLDER.log_tail("redis")
        time.sleep(0.01)
    yield
    server.terminate()
    server.wait()
    FOLDER.tidy_sockets()


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    """pytest-django asks for this just before it creates the test database."""
    with Lease(FOLDER):
        yield


@pytest.fixture(scope="session")
def django_db_keepdb():
    """The whole cluster is thrown away, so dropping the test database would only cost time."""
    return True


@pytest.fixture(scope="module")
def browser():
    """One for each file, because the next file may need this thread free of an event loop."""
    chromium = next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    if not chromium:
        give_up = pytest.fail if os.environ.get("CI", "").lower() in ("true", "1") else pytest.skip
        give_up("Browser tests need Chromium on PATH: `sudo apt-get install chromium`.")
    from playwright.sync_api import sync_playwright

    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Django mistakes Playwright's loop for an async view and would refuse every query.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        unused = f"--disable-features={','.join(UNUSED_FEATURES)}"
        launched = playwright.chromium.launch(
            executable_path=chromium, args=["--disable-gpu", "--disable-quic", unused]
        )
        yield launched
        launched.close()


@pytest.fixture(autouse=True)
def unwatched_jobs(monkeypatch):
    """For a job that a test runs itself: a watcher would take its uncommitted row for a cancel."""
    monkeypatch.setattr("agency.jobs.worker.WATCH_SECONDS", 600)
