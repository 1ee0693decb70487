import logging
from datetime import timedelta

from django.db.models import F
from django.utils import timezone

from directory.base.scheduled_jobs import scheduled_job
from directory.oncall.calendars.importing import refresh
from directory.oncall.models import Calendar

REFRESH_EVERY = timedelta(minutes=15)

log = logging.getLogger(__name__)


@scheduled_job(every=60)
def refresh_calendars() -> None:
    """Files too: their repeats roll forward, and people added since are matched."""
    due = Calendar.objects.exclude(checked_at__gt=timezone.now() - REFRESH_EVERY)
    for pk in list(due.order_by(F("checked_at").asc(nulls_first=True)).values_list(flat=True)):
        try:
            if calendar := due.filter(pk=pk).select_related("agency", "schedule").first():
                refresh(calendar)
        except Exception:
            log.exception("Calendar %s could not be refreshed", pk)
