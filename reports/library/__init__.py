"""Reports that have been asked for, and their files."""
