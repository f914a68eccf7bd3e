"""Crime returns, management reports and another system's history."""

import agency.moved  # noqa: F401
