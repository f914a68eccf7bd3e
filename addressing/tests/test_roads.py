import gzip

import orjson
import pytest
from rest_framework.test import APIClient

from addressing.roads.current import current_network
from addressing.roads.naming import in_words, nearest_location
from addressing.tests.town import line, load, load_town, table
from agency.models import User

#: Seconds at 25 miles an hour for a tenth of the town's grid, north and east.
NORTH, EAST = 111.2 / 11.176, 96.3 / 11.176


def at(x, y):
    return -90 + x / 100, 30 + y / 100


def roads(folder, *rows):
    rows = [(name, 101, 199, 100, 198, way, mph, line(*points)) for name, way, mph, *points in rows]
    header = "street left_from left_to right_from right_to one_way speed geometry"
    load(folder, "streets", table(header, *rows))
    return current_network()


def test_a_route_obeys_one_way_streets_and_speed_limits(db, tmp_path):
    network = roads(
        tmp_path,
        ("Up St", "FT", 25, (0, 0), (0, 0.4)),
        ("Top St", "", 25, (0, 0.4), (0.2, 0.4)),
        ("Down St", "TF", 50, (0.2, 0), (0.2, 0.4)),
        ("Low St", "", 25, (0, 0), (0.2, 0)),
        ("Low Loop", "", 25, (0, 0), (0.1, -0.3), (0.2, 0)),
    )
    below, above, far = network.travel_times([at(0, 0.1), at(0, 0.3), at(9, 9)], at(0, 0.2))
    assert below == pytest.approx(NORTH, rel=0.01)
    assert above == pytest.approx(NORTH + 2 * EAST + 4 * NORTH / 2 + 2 * EAST + 2 * NORTH, rel=0.01)
    assert far is None


def test_lines_that_cross_are_a_bridge_unless_the_file_is_never_split(db, tmp_path):
    cross = [("High Rd", "", 25, (-0.2, 0), (0.2, 0)), ("Low Rd", "", 25, (0, -0.2), (0, 0.2))]
    trip = [at(0.1, 0)], at(0, 0.1)
    assert roads(tmp_path, *cross).travel_times(*trip) == [pytest.approx(EAST + NORTH, rel=0.01)]

    ramp = [("Ramp Rd", "", 25, (0.2, n / 100), (0.2, (n + 1) / 100)) for n in range(20)]
    network = roads(tmp_path, *cross, *ramp, ("Top Rd", "", 25, (0.2, 0.2), (0, 0.2)))
    assert network.travel_times(*trip) == [pytest.approx(3 * EAST + 3 * NORTH, rel=0.01)]


def test_a_point_gets_the_words_and_the_verified_location_of_its_own_place(db, tmp_path):
    load_town(tmp_path)
    assert in_words(at(0.001, 0.3)) == "ON HARBOR BLVD, 365 FT FROM OAK ST"
    assert in_words(at(50, 50)) == "OFF THE MAP"

    def named(x, y):
        found = nearest_location(at(x, y))
        return found and found.location.label

    assert set(named(0.005, 0.395).split(" & ")) == {"HARBOR BLVD", "OAK ST"}
    assert named(0.01, 0.27) == "4250 HARBOR BLVD"
    assert named(11.1, 1.99).endswith("CHURCH ST, WESTON")
    assert named(20, 0.1) is None, "another city's street needs its CITY code"
    assert current_network().neighbours == {"01": ["02"], "02": ["01"]}


def test_the_base_map_is_sent_again_only_when_the_geofile_has_changed(db, tmp_path):
    client = APIClient()
    assert client.get("/api/v1/map").status_code == 401
    client.force_authenticate(User.objects.create(username="m", serial="1", role="manager"))
    empty = client.get("/api/v1/map")
    assert (empty.json()["bounds"], empty.json()["streets"]) == (None, [])

    roads(tmp_path, ("Up St", "", 25, (0, 0), (0, 0.2), (0, 0.4)))
    drawn = client.get("/api/v1/map", HTTP_IF_NONE_MATCH=empty["ETag"], HTTP_ACCEPT_ENCODING="gzip")
    body = orjson.loads(gzip.decompress(drawn.content))
    assert (body["names"], body["streets"]) == (["UP ST"], [[0, 0, 0, 0, 0, 445]])
    assert client.get("/api/v1/map", HTTP_IF_NONE_MATCH=drawn["ETag"]).status_code == 304
