"""Choosing a plan, and the figures that describe one."""
