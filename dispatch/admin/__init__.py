"""Gathers each subject's setup pages for Django."""

import dispatch.alarms.admin
import dispatch.fire.admin
import dispatch.reference.admin
import dispatch.timers.admin
import dispatch.tows.admin  # noqa: F401
from agency import moved

__getattr__ = moved.forward(__name__)
