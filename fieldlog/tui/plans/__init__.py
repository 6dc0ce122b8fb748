"""Choosing a plan, and the forecast."""
