"""The note that one watch leaves for the next."""
