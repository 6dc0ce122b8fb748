"""The commands for the act: `act`, `details`, `close` and `repeat`."""
