"""Comparing a file with the directory, to learn what an import would do."""
