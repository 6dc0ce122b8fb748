"""One test's screen: its tabs, and the forms that log what happens."""
