"""The car's mobile data terminal (MDT)."""
