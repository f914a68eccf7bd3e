"""Staffing, simulation, the hypercube model and forecasts."""

import agency.moved  # noqa: F401
