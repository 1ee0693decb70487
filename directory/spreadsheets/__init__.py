"""Contacts, facilities and stations, in from the files that people keep and out again."""
