"""Gathers each subject's setup pages for Django. Every edit made on them is journalled."""

import agency.areas.admin
import agency.codes.admin
import agency.journal.admin
import agency.people.admin
import agency.settings.admin  # noqa: F401
from agency import moved

__getattr__ = moved.forward(__name__)
