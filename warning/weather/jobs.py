from directory.base.scheduled_jobs import scheduled_job
from warning.weather.feed import polling


# The clock runs a scheduled job up to half a second early, and the NWS asks for 30 s or more.
@scheduled_job(every=polling.POLL_SECONDS + 0.5, urgent=True)
def poll_the_weather_service() -> None:
    polling.poll()
