"""House numbers that are more than one whole number: 37-12, 12-14, N88W16783 and 12 1/4.

The geofile cannot hold them. They are recognized so that none is taken for another address.
"""

import re

#: The widest pair that is taken for one building's range of numbers.
MAX_SPAN = 20
COMPOUND = re.compile(
    r"(?P<low>[0-9]{1,6}) ?[-\u2010-\u2015] ?(?P<high>[0-9]{1,6})[A-Z]?"
    r"|(?:[NSEW][0-9]{1,4}[ -]?)?[NSEW](?P<on_grid>[0-9]{1,6})"
    r"|(?P<whole>[0-9]{1,6})(?:\.[0-9]{1,2}|[ -][13]/[348]| ?[\u00bc\u00be])"
)


def plain_numbers(found: re.Match[str]) -> list[int]:
    """What a geofile may call it: each end of 12-14, or 3712 for 37-12."""
    if not found["low"]:
        return [int(found["on_grid"] or found["whole"])]
    low, high = found["low"], found["high"]
    last = int(low[: -len(high)] + high)  # 112-14 ends at 114
    ends = [int(low), last] if 0 < last - int(low) <= MAX_SPAN else []
    return [*ends, int(low + high)]
