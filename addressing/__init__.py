"""The geofile, the entry rules and the verification of typed locations."""

import agency.moved  # noqa: F401
