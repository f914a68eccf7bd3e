"""The commands, searches and answers about events. Their rules are in `complaints`."""
