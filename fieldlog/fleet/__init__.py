"""A manager's five questions across all tests. The UI, the board and the commands show the same answers.

Each question has a module with two steps: the first takes the facts it needs from one test's
assessment, and the second combines those of all tests. So no more than one log is held at a time.
"""
