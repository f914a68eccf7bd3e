"""The people and vehicles that an event lists. A party is either one."""
