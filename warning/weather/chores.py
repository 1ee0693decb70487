from directory.timetable import chore
from warning.weather import feed


# The clock runs a chore up to half a second early, and the NWS asks for 30 s or more.
@chore(every=feed.POLL_SECONDS + 0.5, urgent=True)
def poll_the_weather_service() -> None:
    feed.poll()
