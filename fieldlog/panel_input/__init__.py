"""Puts a panel's exports, and people's answers on them, into a test. `panel` works out what they show."""
