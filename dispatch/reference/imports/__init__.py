"""The imports of the reference files and the code tables."""
