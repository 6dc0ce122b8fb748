"""Backups, restoring and verifying."""
