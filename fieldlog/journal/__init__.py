"""Storage, migrations and merging. The only place with SQL."""
