"""Importing county outlines, city limits and zones."""
