"""The colour of each decision. It is always shown with the word, for those who cannot see the colour."""

DECISION_STYLES = {"accept": "bold green", "reject": "bold red", "continue": "bold cyan"}
