"""Signing in: throttled, with an optional second step."""
