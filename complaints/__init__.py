"""Events: the form, numbering, routing, queues, duplicates and closing."""

import agency.moved  # noqa: F401
