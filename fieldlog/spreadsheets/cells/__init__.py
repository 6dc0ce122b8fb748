"""Reads dates, numbers and durations from cells."""
