"""The past: an event's timeline, who may read it, and the events of a place, a number or a unit."""
