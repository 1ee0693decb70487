"""Telling people of our own failures."""
