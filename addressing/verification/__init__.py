"""Checks typed locations against the geofile and the lists, and completes partly typed ones."""

from addressing.lists.search import with_flags
from addressing.location import Location
from addressing.verification.completion import Completion, complete
from addressing.verification.verdict import locate, meanings

__all__ = ["Completion", "complete", "locate", "meanings", "verify"]


def verify(text: str, *, dept: str = "P", city: str = "") -> Location:
    """The geofile's verdict, which `locate` gives alone, with the flags of the lists."""
    return with_flags(locate(text, dept=dept, city=city))
