"""Reading a panel's export into a test, answering its episodes, and undoing a read."""
