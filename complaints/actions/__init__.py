"""The rules for changing an event, as far as they involve no unit."""
