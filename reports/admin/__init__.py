"""Gathers each subject's setup pages for Django."""

import reports.watches.admin  # noqa: F401
from agency import moved

__getattr__ = moved.forward(__name__)
