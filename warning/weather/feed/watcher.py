"""The alarm for a feed that does not answer, or answers with nothing new."""

from collections.abc import Iterator
from datetime import timedelta

from notifications.alarms.kinds import AlarmKind
from notifications.alarms.raising import Cause
from notifications.alarms.watchdog import watch
from notifications.models import Mark
from warning.weather.feed.polling import watching
from warning.weather.feed_health import CANCELS_HEARD, HEARD, NEWEST, SILENCE, feed_age, is_stale

FEED_SILENT = AlarmKind(
    "feed-silent", "Watch the weather radio, and start and stop warnings by hand.", wakes=False
)
# Seconds in which a poll can be made, so that coming back from downtime raises nothing.
_TIME_TO_POLL = 10


@watch(FEED_SILENT)
def the_weather_feed() -> Iterator[Cause]:
    if (feed_age() or timedelta()) > SILENCE:
        mark, words = HEARD, "The NWS feed has been silent since {:%H:%M}."
    elif (feed_age(CANCELS_HEARD) or timedelta()) > SILENCE:
        mark, words = CANCELS_HEARD, "NWS cancellations could not be fetched since {:%H:%M}."
    elif is_stale():
        mark, words = NEWEST, "The NWS feed has had nothing new since {:%H:%M}, even a keep-alive."
    else:
        return
    if since := Mark.read(mark):
        for agency in watching():
            text = words.format(since.astimezone(agency.zone))
            yield Cause(FEED_SILENT, agency.pk, text, patience=_TIME_TO_POLL)
