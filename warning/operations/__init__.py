"""Keeping an install healthy: backups, retention, metrics and `doctor`."""
