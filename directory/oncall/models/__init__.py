"""Schedules, what fills them, and the calendars that they are read from and shown in."""

from directory.oncall.models.calendars import Absence, Calendar, Feed, SettledTitle, new_secret
from directory.oncall.models.rotations import WEEKDAYS, Member, Rotation
from directory.oncall.models.schedules import (
    YEARS,
    Duty,
    Override,
    Schedule,
    Shift,
    Tier,
    validate_year,
)

__all__ = [
    "WEEKDAYS",
    "YEARS",
    "Absence",
    "Calendar",
    "Duty",
    "Feed",
    "Member",
    "Override",
    "Rotation",
    "Schedule",
    "SettledTitle",
    "Shift",
    "Tier",
    "new_secret",
    "validate_year",
]
