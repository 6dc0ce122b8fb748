"""Advice from the log. Each model's inputs are declared once, for flags, files and forms alike."""
