"""Four published models that turn a log's statistics into advice."""
