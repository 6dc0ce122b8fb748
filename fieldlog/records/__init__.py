"""What can be logged and what makes it valid, stated once for forms, commands and imports."""
