"""Distances as a person reads them. They are stored, and sent to programs, in meters."""

METERS_PER_FOOT = 0.3048
FEET_PER_MILE = 5280


def feet_or_miles(meters: float) -> str:
    """Feet up to 1,000, and then tenths of a mile. base/distance.js does the same in a browser."""
    feet = round(meters / METERS_PER_FOOT)
    return f"{feet} FT" if feet <= 1000 else f"{feet / FEET_PER_MILE:.1f} MI"
