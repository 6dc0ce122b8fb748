"""The design model editor, and a test's failures against its design."""
