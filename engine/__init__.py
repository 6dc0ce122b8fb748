"""Pure mathematics on numbers and frozen dataclasses: no files, clock, database or wording."""
