"""Which units to send, and why."""
