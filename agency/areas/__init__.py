"""Radio areas, the chief's position and telephone positions, and who holds each."""
