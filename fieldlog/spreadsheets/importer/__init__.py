"""From sheets of cells to a test's records: layout, columns, matching and the report."""
