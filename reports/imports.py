"""Gathers this app's kinds of import."""

import reports.calls.imports  # noqa: F401
from agency import moved

__getattr__ = moved.forward(__name__)
