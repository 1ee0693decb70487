"""Invented people and fictional numbers, for demos, training and tests."""
