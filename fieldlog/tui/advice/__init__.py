"""The advice screens. Only the menu reaches them, and imports them late."""
