"""What the reports on operations share: queries, samples, the clock and options."""
