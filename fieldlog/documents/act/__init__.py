"""The test act: what it says, issuing it, and the repeat test that follows it."""
