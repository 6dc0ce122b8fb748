"""The design model: its file, its results in words, its report, and the test that starts from it."""
