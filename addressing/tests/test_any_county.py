"""Generated counties, in which nothing that is typed may verify as another place."""

import random
import subprocess
import sys
from collections import Counter
from itertools import product
from typing import NamedTuple

import pytest

from addressing.rules.geometry import distance
from addressing.tests.town import load, street, streets, table
from addressing.verification import locate

TOWNS = {"Ashby": ("11111", "11112"), "Bexley": ("22222",), "North Ely": ("33333",)}
QUADRANTS = {"": "", "NE": "North East", "NW": "Northwest", "SE": "S.E."}
STRAYS = ("near Owl Rd", "& Owl Rd", "Knob", "Estates Ct", "past the bridge", "Frontage")


class House(NamedTuple):
    number: int
    name: str
    type: str
    quadrant: str
    town: str
    zip: str
    beat: str
    point: tuple[float, float]

    @property
    def street(self):
        return f"{self.name} {self.type} {self.quadrant}".strip()


def county(chance, folder, *, named):
    """Few names and few hundreds, so that they repeat. Each segment is a beat of its own.

    One house in five is on a segment that the geofile lacks, and so must not verify at all.
    """
    houses, segments, points = [], [], []
    with_points = chance.sample(sorted(TOWNS), 1 if named else 0)
    for beat, (x, y) in enumerate(product((0, 0.25, 5, 5.25), (0, 0.15, 3, 3.15, 3.3, 8))):
        name, kind = chance.choice(("Fern", "Casa", "9th")), chance.choice(("St", "St", "Ct"))
        quadrant = chance.choice([""] if name == "Casa" else ["NE", "NW", "SE"])
        town, low = chance.choice(sorted(TOWNS)), chance.choice((100, 200))
        where = name, kind, quadrant, town, chance.choice(TOWNS[town]), f"B{beat}"
        own = [House(low + n, *where, (-90 + (x + n / 500) / 100, 30 + y / 100)) for n in (10, 51)]
        houses += own
        if chance.random() < 0.2:
            continue
        locality = {"town": town, "zip": own[0].zip} if named else {}
        segments.append(
            street(own[0].street, low, (x, y), (x + 0.2, y), beat=where[-1], **locality)
        )
        if town in with_points:
            points += [(h.number, h.street, h.town, h.zip, *h.point) for h in own]
    load(folder, "streets", streets(*segments))
    if points:
        load(folder, "addresses", table("number street town zip lon lat", *points))
    return houses, {segment[10] for segment in segments}


def typings(chance, house):
    """Texts for the house, each with the facts that it states."""
    for _ in range(8):
        said = {"number", "name", *(f for f in ("type", "quadrant") if chance.random() < 0.8)}
        said |= {fact for fact in ("town", "zip") if chance.random() < 0.5}
        kind, quadrant, town, code = (
            getattr(house, fact) if fact in said else "" for fact in House._fields[2:6]
        )
        quadrant = chance.choice((quadrant, quadrant, QUADRANTS[quadrant]))
        flat = chance.choice(("", "", "#4", "Apt 4", "Bldg 2 Apt B"))
        state = chance.choice(("", "GA", "CT", "Ohio")) if town else ""
        stray = chance.choice(STRAYS) if chance.random() < 0.25 else ""
        text = f"{house.number}{chance.choice('  /')}{house.name} {kind}"
        for part in filter(None, (*chance.sample((quadrant, flat), 2), stray, town, state, code)):
            text += chance.choice((" {}", " {}", ", {}", ", {}", " ({})")).format(part)
        # Straight after a comma, one word can as well be a town that the geofile does not name.
        yield text, said, stray not in ("", "Knob", "Estates Ct")


@pytest.mark.django_db
@pytest.mark.parametrize("seed", range(3))
def test_no_way_of_typing_an_address_verifies_as_another_place(tmp_path, seed):
    chance, named = random.Random(seed), seed % 3 > 0
    houses, on_file = county(chance, tmp_path, named=named)
    known = [house for house in houses if house.beat in on_file]
    verdicts = Counter()
    for house in houses:
        for text, said, astray in typings(chance, house):
            found = locate(text)
            verdicts[found.status] += 1
            if not found.verified:
                continue
            checked = said if named else said - {"town", "zip"}
            fitting = [h for h in known if all(getattr(h, f) == getattr(house, f) for f in checked)]
            assert [h.beat for h in fitting] == [found.beat], text
            assert distance(fitting[0].point, (found.lon, found.lat)) < 30, text
            assert not astray, text
    assert min(verdicts[status] for status in ("verified", "ambiguous", "invalid")) > 10
    for house in known:
        text = f"{house.number} {house.street}, {house.town}, GA {house.zip}"
        found = locate(text)
        meant = [found] if found.verified else [locate(choice) for choice in found.suggestions]
        assert all(one.verified for one in meant), text
        assert house.beat in {one.beat for one in meant}, text


FUZZ = r"""
import random, resource
resource.setrlimit(resource.RLIMIT_AS, (256 << 20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from addressing.rules.entry import MAX_LENGTH, read_entry
from addressing.rules.names import readings
from addressing.rules.towns import may_be_town

PIECES = [*"/&@#,()- .\0\ud800\u0663\u00df\u00bd\uff0f\ufdfa", *'''1/2 0 12 0140 11111 9TH BL XX
    BLOCK OF APT FL DPT RD CITY AND AT N NE NORTH CT ST CO FR OHIO NEW YORK USA ELM'''.split()]
chance, most = random.Random(7), 0
for turn in range(1000):
    # A few pieces over and over are what makes a pattern or a list of readings blow up.
    pieces = chance.sample(PIECES, chance.choice((1, 2, 3, 8, len(PIECES))))
    count, gaps = chance.choice((2, 5, 9, 150)), chance.choice((" ", " ", ""))
    text = gaps.join(chance.choices(pieces, k=count))[:MAX_LENGTH]
    entry = read_entry(text)
    assert entry.firm.isprintable(), ascii(text)
    most = max(most, len(entry.readings))
    for reading in entry.readings[:3]:
        list(readings(reading.street)), may_be_town(reading.town)
print(most)
"""


def test_the_entry_parser_reads_any_text_within_its_memory_and_time():
    done = subprocess.run([sys.executable, "-c", FUZZ], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert 1 < int(done.stdout) < 2000
