"""Admin pages for schedules, shifts and calendars."""

from directory.oncall.admin import calendars, schedules, shifts

__all__ = ["calendars", "schedules", "shifts"]
