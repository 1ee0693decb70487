"""Recorded messages, and what people hear when they call our number."""
