"""The hours of each watch."""
