"""The agency's own settings."""
