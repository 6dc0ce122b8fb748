"""The methodology's arithmetic on a log as it stands: operating time, decision, indicators and verdict."""
