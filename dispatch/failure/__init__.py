"""Paper for an outage: failure records, the log, and entering the cards afterward."""
