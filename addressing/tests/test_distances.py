import pytest

from addressing.rules.distances import feet_or_miles


@pytest.mark.parametrize(
    ("meters", "words"),
    [(0, "0 FT"), (30.48, "100 FT"), (304.8, "1000 FT"), (306, "0.2 MI"), (16093.44, "10.0 MI")],
)
def test_a_distance_is_in_feet_up_to_a_thousand_and_then_in_miles(meters, words):
    assert feet_or_miles(meters) == words
