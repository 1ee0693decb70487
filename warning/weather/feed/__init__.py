"""Polling the National Weather Service, and reporting when that fails."""
