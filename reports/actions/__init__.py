"""Asking for a report and scheduling one."""
