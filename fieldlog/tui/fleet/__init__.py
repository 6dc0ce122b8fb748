"""Every test at once: the manager's screens."""
