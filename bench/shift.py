"""A room at work: a board that stays full, and calls worked through it from first to last."""

import asyncio
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from itertools import count, cycle
from random import Random
from typing import Any

from bench.bigcity import BigCity
from bench.client import Consoles, Http, add_user
from cadweb.tests.installation import Installation

#: So many calls can be in hand at once, each with two cars of its own.
LANES = 20
COMMANDS_A_CALL = 9
#: One for each shift, so that a later one does not find its addresses in the database's cache.
_seeds = count(5)
Pace = Callable[[], Awaitable[float]]


@dataclass(frozen=True)
class Room:
    port: int
    city: BigCity
    writer: str
    dispatcher: str

    @classmethod
    def staffed(cls, cad: Installation, city: BigCity) -> "Room":
        tokens = add_user(cad, "8001", "complaint"), add_user(cad, "8002", "dispatcher")
        return cls(cad.port, city, *tokens)

    async def fill_board(self, events: int, units: int) -> None:
        """Three in five of the open events have a car. One dispatcher has them all."""
        random, spare = Random(4), iter(range(2 * LANES, units))
        async with Http(self.port, self.writer) as phone, Http(self.port, self.dispatcher) as radio:
            await phone.command("LT.8001.P1")
            for area in self.city.radio_areas:
                await radio.command(f"LT.8002.{area}")
            for at, area in zip(range(units), cycle(self.city.radio_areas)):
                await radio.command(f"LR.U{at}.{area}.{at}")
            for at in range(events):
                number = (await phone.command("R.4", **self.form(random)))["event"]["number"]
                await radio.command(f"Q.{number}")
                if at % 5 < 3:
                    await radio.command(f"D.{number}.U{next(spare)}")

    def form(self, random: Random) -> dict[str, str]:
        where = self.city.address(random) if random.random() < 0.8 else self.city.corner(random)
        told = {
            "RE": "CAME HOME TO FIND THE REAR WINDOW BROKEN",
            "NAM": "CALLER",
            "PHN": "555-0100",
        }
        return {"LOC": where, "TYPE": random.choice(("BURG", "DIST N", "SUSP", "ACC N"))} | told


class Shift:
    """Each command is timed from when it was due to be sent until the last console has it."""

    def __init__(self, room: Room, consoles: Consoles) -> None:
        self.room, self.consoles = room, consoles
        self.random = Random(next(_seeds))

    async def one_at_a_time(self, calls: int) -> list[float]:
        async def after_a_pause() -> float:
            await self.consoles.settled()
            await asyncio.sleep(self.random.uniform(0.005, 0.02))
            return time.perf_counter()

        return await self._lane(0, iter(range(calls)), after_a_pause)

    async def at_rate(self, rate: float, commands: int) -> list[float]:
        """Arrivals are Poisson and do not wait for the server, so a backlog shows as delay."""
        due = time.perf_counter()

        async def when_due() -> float:
            nonlocal due
            mine = due = due + self.random.expovariate(rate)
            await asyncio.sleep(mine - time.perf_counter())
            return mine

        return await self._lanes(LANES, commands, when_due)

    async def flat_out(self, commands: int) -> list[float]:
        return await self._lanes(3, commands, _at_once)

    async def back_to_back(self, calls: int) -> list[float]:
        return await self._lane(0, iter(range(calls)), _at_once)

    async def _lanes(self, width: int, commands: int, pace: Pace) -> list[float]:
        calls = iter(range(-(-commands // COMMANDS_A_CALL)))
        lanes = await asyncio.gather(*(self._lane(at, calls, pace) for at in range(width)))
        return [seconds for lane in lanes for seconds in lane]

    async def _lane(self, at: int, calls: Iterator[int], pace: Pace) -> list[float]:
        first, second = f"U{2 * at}", f"U{2 * at + 1}"
        sent: dict[str, list[float]] = {}
        async with _connected(self.room) as (phone, radio):
            for _ in calls:
                times = [await pace()]
                number = (await phone.command("R", **self.room.form(self.random)))["event"][
                    "number"
                ]
                steps: list[tuple[Http, str, dict[str, Any]]] = [
                    (radio, f"Q.{number}", {}),
                    (radio, f"D..{first}.{second}", {}),
                    (radio, f"E.{first}.{second}", {}),
                    (phone, "UP", {"RE": "SECOND CALLER SAW A GREEN SEDAN LEAVE"}),
                    (radio, f"A.{first}.{second}", {}),
                    (radio, "UP", {"SUSP": "MALE 20S, GRAY HOOD"}),
                    (radio, f"C.{second}.X", {}),
                    (radio, f"C.{first}.{self.random.choice(('051C', '244I', '283G'))}", {}),
                ]
                for http, line, form in steps:
                    times.append(await pace())
                    await http.command(line, number, **form)
                sent[number] = times
        await self.consoles.settled(*sent, changes=COMMANDS_A_CALL)
        return [
            reached - start
            for number, times in sent.items()
            for start, reached in zip(times, self.consoles.take(number), strict=True)
        ]


async def _at_once() -> float:
    return time.perf_counter()


@asynccontextmanager
async def _connected(room: Room) -> AsyncIterator[list[Http]]:
    async with AsyncExitStack() as stack:
        tokens = (room.writer, room.dispatcher)
        yield [await stack.enter_async_context(Http(room.port, token)) for token in tokens]
