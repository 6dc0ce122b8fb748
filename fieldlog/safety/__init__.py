"""Syncing, settling what a merge leaves open, backups, restoring and verifying."""
