"""This app's kinds of import, one module each."""

from dispatch.imports import alarms, codes, directory, personnel, roster, runcards, vehicles

__all__ = ["alarms", "codes", "directory", "personnel", "roster", "runcards", "vehicles"]
