"""What each short cut through a library saves a command, in processor time."""

import statistics
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from random import Random

import psutil
import uvloop

from bench import geofile
from bench.bigcity import BigCity
from bench.city import shift_in
from bench.client import Http
from bench.shift import COMMANDS_A_CALL, Room
from cadweb.services import redis
from cadweb.services.address import Address
from cadweb.services.lease import Lease
from cadweb.services.process import spawn
from cadweb.services.supervisor import web_command
from cadweb.tests.installation import Installation, wait_for

#: bench.variants has the code of each.
VARIANTS = {
    "all": "the product as it is",
    "again": "the same again, to show the noise",
    "compiled": "queries built by the ORM each time",
    "prepared": "statements run by Django's cursor",
    "libpq": "statements prepared by psycopg's cursor",
    "writes": "rows written by Model.save",
    "handler": "requests served by Django's ASGIHandler",
}
ROUNDS, CALLS = 15, 2
#: A command's milliseconds in the web process and in PostgreSQL, for each round.
Costs = list[tuple[float, float]]


def measure() -> Iterator[str]:
    city = BigCity(2000)
    with Installation() as cad, ExitStack() as stack:
        # Not `cadweb up`, whose scheduled jobs would add to PostgreSQL's time.
        cad.folder.create()
        stack.enter_context(Lease(cad.folder))
        stack.callback(stack.enter_context(redis.launch(cad.folder)).terminate)
        list(geofile.load(cad, city, 50))
        address = Address("127.0.0.1", cad.port)
        command = [*web_command(address, "bench.variants:application"), "--app-dir=."]
        web = stack.enter_context(spawn(command, env=cad.env))
        stack.callback(web.kill)
        room = Room.staffed(cad, city)
        wait_for(address.is_healthy, "the web process")
        servers = psutil.Process(web.pid), psutil.Process(cad.pid("postgres"))
        costs = uvloop.run(_in_turns(room, *servers))
    for name, title in VARIANTS.items():
        yield f"{title}: {_summary(costs[name], costs['all'])}"


async def _in_turns(room: Room, web: psutil.Process, database: psutil.Process) -> dict[str, Costs]:
    await room.fill_board(20, 60)
    costs: dict[str, Costs] = {name: [] for name in VARIANTS}
    random, scale = Random(6), 1000 / (CALLS * COMMANDS_A_CALL)
    async with shift_in(room, 5) as shift, Http(room.port, "") as switch:
        for _ in range(1 + ROUNDS):
            for name in random.sample(list(VARIANTS), len(VARIANTS)):
                await switch.request(f"variant/{name}")
                before = _seconds(web), _seconds(database)
                await shift.back_to_back(CALLS)
                spent = _seconds(web) - before[0], _seconds(database) - before[1]
                costs[name].append((spent[0] * scale, spent[1] * scale))
    # The first round compiles and prepares.
    return {name: rounds[1:] for name, rounds in costs.items()}


def _seconds(parent: psutil.Process) -> float:
    """With its children, both running and ended."""
    total = 0.0
    for process in (parent, *parent.children()):
        with suppress(psutil.NoSuchProcess):
            total += sum(process.cpu_times()[:4])
    return total


def _summary(theirs: Costs, ours: Costs) -> str:
    web, database = map(statistics.mean, zip(*theirs, strict=True))
    figures = f"web {web:.2f} ms, PostgreSQL {database:.2f} ms"
    if theirs is ours:
        return figures
    extra = [sum(their) - sum(our) for their, our in zip(theirs, ours, strict=True)]
    saved, error = statistics.mean(extra), statistics.stdev(extra) / len(extra) ** 0.5
    whole = web + database
    return f"{figures}; the product saves {saved / whole:.1%}, standard error {error / whole:.1%}"
