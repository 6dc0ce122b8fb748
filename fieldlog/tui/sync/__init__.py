"""Syncing, settling questions, and backups in the UI."""
