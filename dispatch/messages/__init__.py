"""Messages between positions and units."""
