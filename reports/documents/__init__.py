"""What a report yields, whatever its format."""
