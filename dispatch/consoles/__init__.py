"""An operator's own position: logging on and off, summaries, help and alerts."""
