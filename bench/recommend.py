"""Unit recommendation over HTTP, on the streets of Cambridge, Massachusetts, with 100 units.

CADWEB_CAMBRIDGE, or the argument of `python -m bench.recommend`, names a folder with the city's
centerlines.geojson and police_districts.geojson (github.com/cambridgegis/cambridgegis_data).
"""

import asyncio
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from random import Random

import orjson
import psutil

from bench.client import Http, add_user
from bench.figures import latency, verdict
from cadweb.tests.installation import Installation

UNITS = 100
EVENTS = 100
ROUNDS = 3
FILES = ("centerlines.geojson", "police_districts.geojson")


def measure(folder: str = "") -> Iterator[str]:
    folder = folder or os.environ.get("CADWEB_CAMBRIDGE", "")
    streets, zones = (Path(folder, name).absolute() for name in FILES)
    if not (folder and streets.is_file() and zones.is_file()):
        files = " and ".join(FILES)
        yield f"recommendation: not measured. Set CADWEB_CAMBRIDGE to a folder with {files}"
        return
    with Installation() as cad:
        cad.start()
        (areas := cad.root / "areas.csv").write_text("area,kind,dept,beats\nN,radio,P,\n")
        cad.run("import", "areas", str(areas))
        cad.run("import", "streets", str(streets))
        cad.run("import", "zones", str(zones), "--map", "rd=CADRA", "--map", "beat=CAR_RTE")
        token = add_user(cad, "7001", "dispatcher")
        yield from asyncio.run(_run(cad.port, token, _street_points(streets)))
        megabytes = psutil.Process(cad.pid("web")).memory_info().rss / 2**20
        yield f"the web process afterward: {megabytes:.0f} MB{verdict(megabytes, 250, 'MB')}"


def _street_points(streets: Path) -> list[list[float]]:
    shapes = (feature["geometry"] for feature in orjson.loads(streets.read_bytes())["features"])
    return [point for s in shapes if s and s["type"] == "LineString" for point in s["coordinates"]]


async def _run(port: int, token: str, points: list[list[float]]) -> list[str]:
    """Every unit moves before each request, and no event is asked about twice running."""
    random, times = Random(4), []
    numbers: list[str] = []
    async with Http(port, token) as http:
        await http.command("LT.7001.N")
        for unit in range(UNITS):
            await http.command(f"LR.U{unit}.N.{8000 + unit}")
        while len(numbers) < EVENTS:
            lon, lat, *_ = random.choice(points)
            try:
                place = await http.request(f"locations/nearest?lat={lat}&lon={lon}")
            except RuntimeError as error:
                if "NO ADDRESS" not in str(error) and "BEING PREPARED" not in str(error):
                    raise
                continue
            routed = await http.command("R.2.N", LOC=place["text"], TYPE="ROBB")
            numbers.append(routed["event"]["number"])
        by_street = 0
        for number in numbers * ROUNDS:
            moved = enumerate(random.sample(points, UNITS))
            fixes = [{"unit": f"U{unit}", "lon": at[0], "lat": at[1]} for unit, at in moved]
            await http.request("positions", {"fixes": fixes})
            start = time.perf_counter()
            answer = await http.request(f"events/{number}/recommendation")
            times.append(time.perf_counter() - start)
            by_street += [one["basis"] for one in answer["units"]] == ["streets"] * 4
    if by_street < len(times) / 2:
        raise RuntimeError(f"Only {by_street} of {len(times)} answers went by the streets")
    return [
        latency(f"recommendation on Cambridge with {UNITS} units", times, aim_ms=50),
        f"of those, {by_street} had a street route for each of their four units",
    ]


if __name__ == "__main__":
    for figure in measure(*sys.argv[1:2]):
        print(figure, flush=True)
