"""Colour only ever repeats what a word already says."""

DECISION_STYLES = {"accept": "bold green", "reject": "bold red", "continue": "bold cyan"}
