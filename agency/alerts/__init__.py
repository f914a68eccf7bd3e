"""What a supervisor must be told."""
