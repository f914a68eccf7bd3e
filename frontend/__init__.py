import agency.moved  # noqa: F401
