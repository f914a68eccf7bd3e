"""What the simulation tools share: their inputs, the agency's history, and results in words."""
