"""Calls that are entered now and become events later, once or every week."""
