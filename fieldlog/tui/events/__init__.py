"""The panel log's screens."""
