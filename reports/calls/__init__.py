"""The reports' own narrow copy of every call, from the journal or from another system."""
