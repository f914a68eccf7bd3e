"""Slow work, done by Celery's workers and remembered by PostgreSQL. See docs/jobs.md."""

from agency import moved

__getattr__ = moved.forward(__name__)
