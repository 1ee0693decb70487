"""The readiness report, for the admin's home page."""
