"""A big city's room: commands against a floor, under load, and at a tenth of the data.

CADWEB_BENCH_DATA names a folder in which the generated cities are kept for the next run.
"""

import asyncio
import os
import shutil
import subprocess
import time
from collections.abc import AsyncIterator, Callable, Coroutine, Iterator
from contextlib import asynccontextmanager, contextmanager
from functools import partial
from pathlib import Path
from random import Random

import psutil
import psycopg
import uvloop
from websockets.asyncio.client import connect

from bench import geofile, reports
from bench.bigcity import BigCity
from bench.client import Consoles, Http, add_user
from bench.figures import latency, percentile, verdict
from bench.shift import COMMANDS_A_CALL, Room, Shift
from cadweb.services.address import Address
from cadweb.services.process import spawn
from cadweb.services.supervisor import web_command
from cadweb.tests.installation import PROGRAM, Installation, free_port, wait_for

WHOLE = 1_000_000
OPEN_EVENTS, UNITS = 500, 700
RATES, RATE_SECONDS, AIMED_RATE = (50, 100, 125, 150), 15, 100
CALLS = 10


def measure() -> Iterator[str]:
    with big_city(WHOLE, OPEN_EVENTS, UNITS) as (cad, room), _floor(cad) as port:
        size = uvloop.run(_size_of_a_change(room))
        with big_city(WHOLE // 10, OPEN_EVENTS // 10, UNITS // 10) as (_, small):
            usual, tenth, floor = _in_turns(
                10,
                partial(_ours, room, 50),
                partial(_ours, small, 50),
                partial(_bare, port, 50, size),
            )
        yield latency("a tenth of the data, 50 consoles", tenth)
        yield _against("the whole against a tenth", usual, tenth, 1.2)
        yield latency("the floor, 50 consoles", floor)
        yield _against("50 consoles against the floor", usual, floor, 2)
        crowd, floor = _in_turns(3, partial(_ours, room, 1000), partial(_bare, port, 1000, size))
        yield latency("the floor, 1,000 consoles", floor)
        yield _against("1,000 consoles against the floor", crowd, floor, 2)
        paced = _in_turns(3, *(partial(_at, room, rate) for rate in RATES))
        for rate, times in zip(RATES, paced, strict=True):
            yield latency(f"{rate} commands a second", times, 100 if rate <= AIMED_RATE else None)
        usual = uvloop.run(_ours(room, 50, 10 * CALLS))
        yield latency("just before a report and an import", usual)
        yield _against("beside a report and an import", uvloop.run(_beside(cad, room)), usual, 2)


def _in_turns(
    rounds: int, *measures: Callable[[], Coroutine[None, None, list[float]]]
) -> list[list[float]]:
    """All the times of each. A machine whose speed drifts then slows each alike."""
    pooled: list[list[float]] = [[] for _ in measures]
    for _ in range(rounds):
        for times, one in zip(pooled, measures, strict=True):
            times += uvloop.run(one())
    return pooled


@contextmanager
def big_city(size: int, events: int, units: int) -> Iterator[tuple[Installation, Room]]:
    """With so many addresses and so many closed events, and a full board."""
    city, folder = BigCity(size), os.environ.get("CADWEB_BENCH_DATA")
    kept = Path(folder, f"city-{size}") if folder else None
    with Installation() as cad:
        # The first scheduled backup would fall in the middle of a measurement.
        cad.env["CADWEB_BACKUP_HOURS"] = "0"
        if kept and kept.exists():
            shutil.copytree(kept, cad.folder.path)
        else:
            reports.load(cad, size)
            list(geofile.load(cad, city, size // 200))
            if kept:
                shutil.copytree(cad.folder.path, kept, ignore=shutil.ignore_patterns("*.sock"))
        os.sync()
        room = Room.staffed(cad.start(), city)
        uvloop.run(room.fill_board(events, units))
        yield cad, room


def _against(name: str, times: list[float], others: list[float], aim: float) -> str:
    ratio = percentile(times, 95) / percentile(others, 95)
    return f"{latency(name, times)}; {ratio:.2f} times{verdict(ratio, aim, 'times')}"


@asynccontextmanager
async def shift_in(room: Room, consoles: int) -> AsyncIterator[Shift]:
    url = f"ws://127.0.0.1:{room.port}/ws/v1/live?batch=1"
    async with Consoles(url, room.dispatcher, consoles) as watching:
        shift = Shift(room, watching)
        await shift.one_at_a_time(5)
        yield shift


async def _size_of_a_change(room: Room) -> int:
    async with shift_in(room, 1) as shift:
        return shift.consoles.bytes_seen // shift.consoles.changes_seen


async def _ours(room: Room, consoles: int, calls: int = CALLS) -> list[float]:
    async with shift_in(room, consoles) as shift:
        return await shift.one_at_a_time(calls)


@contextmanager
def _floor(cad: Installation) -> Iterator[int]:
    with psycopg.connect(cad.database_url) as database:
        database.execute("CREATE TABLE bench_floor (id bigserial PRIMARY KEY, text text)")
    address = Address("127.0.0.1", free_port())
    command = [*web_command(address, "bench.floor:application"), "--lifespan=off", "--app-dir=."]
    with spawn(command, env=cad.env) as server:
        try:
            wait_for(lambda: psutil.Process(server.pid).net_connections("tcp"), "the floor")
            yield address.port
        finally:
            server.kill()


async def _bare(port: int, consoles: int, size: int) -> list[float]:
    random, times, url = Random(5), [], f"ws://127.0.0.1:{port}"
    async with (
        Consoles(url, "", consoles) as watching,
        connect(f"{url}/send", proxy=None) as sender,
    ):
        for _ in range(CALLS * COMMANDS_A_CALL + 20):
            await asyncio.sleep(random.uniform(0.005, 0.02))
            start = time.perf_counter()
            await sender.send("X" * size)
            await watching.settled("")
            times.append(watching.take("")[0] - start)
    return times[20:]


async def _at(room: Room, rate: int) -> list[float]:
    async with shift_in(room, 50) as shift:
        return await shift.at_rate(rate, rate * RATE_SECONDS)


async def _beside(cad: Installation, room: Room) -> list[float]:
    """Only the calls that were worked while both were still running count."""
    file = room.city.write(cad.root)["addresses"]
    asked = {"report": "activity-log", "from": reports.PERIOD[1], "to": reports.PERIOD[3]}
    times: list[float] = []
    async with (
        shift_in(room, 50) as shift,
        Http(room.port, add_user(cad, "8003", "manager")) as boss,
    ):
        run = f"report-runs/{(await boss.request('report-runs', asked))['id']}"
        command = [PROGRAM, "import", "addresses", str(file)]
        with spawn(
            command, env=cad.env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        ) as load:
            await asyncio.sleep(2)
            while True:
                more = await shift.one_at_a_time(5)
                if load.poll() is not None or (await boss.request(run))["state"] != "running":
                    break
                times += more
        await boss.request(f"{run}/cancel", {})
    if load.returncode:
        raise RuntimeError("The import failed")
    return times
