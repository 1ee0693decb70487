"""Thin views for providers' callbacks, emailed links and the health probe."""
