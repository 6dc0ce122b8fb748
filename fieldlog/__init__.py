"""Reliability tests of fire alarm and suppression installations.

The public interface is the command line, its JSON and `fieldlog.api`. Every other module is internal.
"""

__version__ = "0.3.0"
