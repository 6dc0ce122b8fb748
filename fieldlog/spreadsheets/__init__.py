"""Reading the tables that people keep, and writing a test out again."""
