"""The design model: a reliability tree, its figures, and the questions that a designer asks of it."""
