"""The report of what would fail tonight."""
