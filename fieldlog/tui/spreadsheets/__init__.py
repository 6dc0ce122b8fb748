"""The import wizard, undoing an import, and export."""
