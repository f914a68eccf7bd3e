"""Automatic vehicle location (AVL): each unit's last GPS fix."""
