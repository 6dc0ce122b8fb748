"""Merges two databases, and settles what a merge leaves to decide."""
