"""People, areas, code tables, settings and the journal: what every other app stands on."""

from agency import moved

__all__ = ["moved"]
