"""The forms that start a test and change its agreed terms."""
