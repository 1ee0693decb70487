"""API routes for schedules, shifts and calendars."""

from directory.base.rest.routes import router
from directory.oncall.api.calendars import CalendarViewSet, FeedViewSet
from directory.oncall.api.schedules import ScheduleViewSet
from directory.oncall.api.shifts import OverrideViewSet, RotationViewSet, ShiftViewSet

router.register("calendars", CalendarViewSet)
router.register("calendar-feeds", FeedViewSet)
router.register("overrides", OverrideViewSet)
router.register("rotations", RotationViewSet)
router.register("schedules", ScheduleViewSet)
router.register("shifts", ShiftViewSet)
