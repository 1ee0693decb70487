"""Calls to our number: which message stands for the caller, and playing it."""
