"""Schedules: who is on call, from shifts, rotations, overrides and calendars."""
