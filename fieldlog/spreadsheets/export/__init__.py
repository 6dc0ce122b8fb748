"""Writes a test as CSV, xlsx or JSON."""
