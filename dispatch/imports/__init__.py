"""Gathers each subject's kinds of import."""

import dispatch.alarms.imports
import dispatch.fire.imports
import dispatch.reference.imports.codes
import dispatch.reference.imports.directory
import dispatch.reference.imports.personnel
import dispatch.reference.imports.roster
import dispatch.reference.imports.vehicles
import dispatch.tows.imports  # noqa: F401
from agency import moved

__getattr__ = moved.forward(__name__)
