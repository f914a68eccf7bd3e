"""The emergency button, units in trouble, and where each unit says that it is."""
