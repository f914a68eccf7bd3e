"""Units going on and off duty, alone or as a whole watch."""
