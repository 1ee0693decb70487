"""Triggers, and the conditions and texts that use their facts. No database here."""
