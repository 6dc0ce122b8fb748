"""What changed in a test, and did it matter? Select edits (since an act, a time or a sync), then take their effect."""
