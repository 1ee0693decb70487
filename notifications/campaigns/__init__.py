"""Asking people to confirm their details, and the weekly readiness email."""
