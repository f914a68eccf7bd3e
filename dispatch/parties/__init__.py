"""The commands about the people and vehicles that an event lists."""
