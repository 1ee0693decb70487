from directory.oncall.admin import calendars, schedules, shifts

__all__ = ["calendars", "schedules", "shifts"]
