"""Units, assignments, the command language, the boards and their live sockets."""

import agency.moved  # noqa: F401
