"""Units and calls that have run over their time."""
