from collections.abc import Iterator

from django.conf import settings
from django.urls import reverse

from directory.base.findings import Finding, check
from directory.models import Agency
from warning.procedures.models import Procedure
from warning.weather.feed_health import CANCELS_HEARD, SILENCE, feed_age, is_stale


@check
def weather_feed(agency: Agency) -> Iterator[Finding]:
    if not Procedure.objects.filter(agency=agency, trigger="weather", enabled=True).exists():
        return
    received, age = reverse("admin:weather_alertrecord_changelist"), feed_age()
    if not (agency.same_codes or agency.zone_codes):
        message = "The agency has weather procedures, and no county or zone codes to match."
        yield Finding(
            "no-codes", "error", message, reverse("admin:directory_agency_change", args=[agency.pk])
        )
    elif not settings.NWS_USER_AGENT:
        message = "The NWS is not polled until the operator sets NWS_USER_AGENT."
        yield Finding("feed-off", "warning", message, received)
    elif age and age > SILENCE:
        message = f"The NWS feed has been silent for {age.total_seconds() // 60:.0f} minutes."
        yield Finding("feed-silent", "error", message, received)
    elif (age := feed_age(CANCELS_HEARD)) and age > SILENCE:
        message = f"NWS cancellations have been silent for {age.total_seconds() // 60:.0f} minutes."
        yield Finding("feed-silent", "error", message, received)
    elif is_stale():
        message = "The NWS feed answers, and has had nothing new, even a keep-alive."
        yield Finding("feed-silent", "error", message, received)
