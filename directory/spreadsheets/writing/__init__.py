"""Carrying out an import's plan."""
