"""Texts that people send us."""
