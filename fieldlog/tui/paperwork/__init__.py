"""The act in the UI: its details, printing, closing and repeat tests."""
