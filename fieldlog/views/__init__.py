"""The words and JSON that commands, screens and documents share."""
