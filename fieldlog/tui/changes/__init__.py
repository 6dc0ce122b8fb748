"""The list of changes since an act or a time."""
