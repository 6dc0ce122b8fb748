"""Seeing what a verdict rests on, agreeing to it, and dissenting."""
