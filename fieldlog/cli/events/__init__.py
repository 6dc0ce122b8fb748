"""`events`: reading a panel's event log, and settling what it shows."""

from fieldlog.cli.events.command import events

__all__ = ["events"]
