"""Runs the parts of an installation, restarts those that die, and stops them in order."""

import os
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from tempfile import TemporaryFile

from cadweb.errors import SetupError
from cadweb.folder import DataFolder
from cadweb.services import redis
from cadweb.services.address import Address
from cadweb.services.lease import Lease, database_running
from cadweb.services.locks import try_lock
from cadweb.services.process import PYTHON, Part, Process, spawn, spawn_logged
from cadweb.services.waiting import waiting_for

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
STOP_SECONDS = 8
START_SECONDS = 120
COMMAND_SECONDS = 900
TICK_SECONDS = 0.1
LARGEST_SOCKET_MESSAGE = 64 * 1024
CELERY = (*PYTHON, "cadweb.services.celery", "--app=cadweb.celery", "--quiet")
#: No fewer than the seats of all tasks together (`agency.jobs.threads`). Each starts when needed.
WORKER_THREADS = 20
JOB_COMMANDS = {
    "worker": (
        # Threads, not forks: one small process, and no grandchild to be orphaned.
        *CELERY,
        *("worker", "--pool=threads", f"--concurrency={WORKER_THREADS}"),
        *("--without-gossip", "--without-mingle", "--without-heartbeat"),
    ),
    "scheduler": (*CELERY, "beat"),
}


class Stopped(BaseException):
    """The operator asked for a stop."""


def web_command(address: Address, application: str = "cadweb.asgi:application") -> list[str]:
    return [
        *(*PYTHON, "uvicorn", application, "--lifespan=on", "--workers=1"),
        *(f"--host={address.host}", f"--port={address.port}", "--no-server-header"),
        # Uvicorn puts this first on the import path, and by default it is the current folder.
        *(f"--app-dir={os.devnull}", "--http=cadweb.protocol:LimitedHttp"),
        *("--no-access-log", "--log-level=warning"),
        *("--ws-per-message-deflate=false", f"--ws-max-size={LARGEST_SOCKET_MESSAGE}"),
        *("--timeout-keep-alive=75", "--timeout-graceful-shutdown=3"),
    ]


def web_environment(address: Address) -> dict[str, str]:
    hosts = " ".join([os.environ.get("CADWEB_HOSTS", ""), *address.names()])
    return os.environ | {"CADWEB_HOSTS": hosts}


class Supervisor:
    def __init__(self, folder: DataFolder, lease: Lease | None) -> None:
        self.folder, self.lease = folder, lease
        self.parts: dict[str, Part] = {}

    def start_redis(self) -> None:
        if not os.environ.get("REDIS_URL"):
            self._start("redis", partial(redis.launch, self.folder))

    def start_web(self, address: Address) -> None:
        """Return once commands can run."""
        web = self._start("web", partial(spawn, web_command(address), env=web_environment(address)))
        advice = "Its messages are above."
        for _ in waiting_for("the web server", START_SECONDS, advice, poll=TICK_SECONDS):
            if address.is_healthy():
                return
            if web.deaths > 1:
                raise SetupError(f"The web server did not become healthy. {advice}")
            self._tend()

    def start_jobs(self) -> None:
        for name, command in JOB_COMMANDS.items():
            self._start(name, partial(spawn_logged, self.folder, name, command))

    def start_traffic(self) -> None:
        self._start("traffic", partial(spawn, [*PYTHON, "cadweb", "traffic"]))

    def run_command(self, name: str) -> str:
        """Run `cadweb NAME` as a child, so that its memory goes with it, and return its output."""
        what, advice = f"`cadweb {name}`", "It may be generating, or behind another command."
        with TemporaryFile() as output, spawn([*PYTHON, "cadweb", name], stdout=output) as child:
            try:
                for _ in waiting_for(what, COMMAND_SECONDS, advice, poll=TICK_SECONDS):
                    if child.poll() is not None:
                        break
                    self._tend()
            finally:
                child.kill()
            if child.returncode:
                raise SetupError(f"Not starting, because {what} failed.")
            output.seek(0)
            return output.read().decode()

    def watch(self) -> None:
        while True:
            time.sleep(TICK_SECONDS)
            self._tend()

    def stop(self) -> None:
        _on_stop_signal(signal.SIG_IGN)
        # Redis last: a worker that has lost its broker is slow to stop.
        last = [part for name, part in self.parts.items() if name == "redis"]
        for group in ([part for part in self.parts.values() if part not in last], last):
            deadline = time.monotonic() + STOP_SECONDS
            for part in group:
                part.ask_to_stop()
            for part in group:
                part.await_stop(deadline)
        if not self.lease:
            self.folder.tidy_sockets()

    def _start(self, name: str, launch: Callable[[], Process]) -> Part:
        part = self.parts[name] = Part(self.folder, name, launch)
        part.tend()
        return part

    def _tend(self) -> None:
        if self.lease:
            self.lease.tend()
        for part in self.parts.values():
            part.tend()


@contextmanager
def supervising(folder: DataFolder, address: Address) -> Iterator[Supervisor]:
    """Claim the folder and its database. A stop signal ends the block quietly."""
    folder.create()
    lock = try_lock(folder, "up")
    if not lock:
        raise SetupError(
            f"`cadweb up` is already running on {folder.path} "
            f"(its process id is in {folder.pid_file('up')})."
        )
    try:
        with lock, ExitStack() as stack:
            _on_stop_signal(_raise_stopped)
            address.require_free()
            for part in ("redis", "web", "worker", "scheduler", "traffic"):
                folder.pid_file(part).unlink(missing_ok=True)
            folder.record_pid("up", os.getpid())
            stack.callback(folder.pid_file("up").unlink, missing_ok=True)
            supervisor = Supervisor(folder, stack.enter_context(database_running(folder)))
            stack.callback(supervisor.stop)
            yield supervisor
    except Stopped:
        pass


def _raise_stopped(*_: object) -> None:
    _on_stop_signal(signal.SIG_IGN)
    raise Stopped


def _on_stop_signal(handler: Callable[..., None] | signal.Handlers) -> None:
    for number in STOP_SIGNALS:
        # nohup ignores the hang-up on purpose.
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, handler)
