"""The events that tracking knows of, and the time. A rehearsal has its own of both."""

from datetime import datetime, timedelta

from django.utils import timezone

from directory.models import Agency
from warning.weather.models import AlertRecord, WeatherEvent

# A message that comes longer than this after an event's end is about another with its number.
REMEMBERED = timedelta(days=7)


class Memory:
    def __init__(self, agency: Agency) -> None:
        self.agency = agency

    @property
    def now(self) -> datetime:
        return timezone.now()

    def events(self) -> list[WeatherEvent]:
        """Newest first."""
        rows = WeatherEvent.objects.filter(agency=self.agency, ends_at__gt=self.now - REMEMBERED)
        return list(rows.defer("area", "covered", "parts", "description").order_by("-pk"))

    def told_by(self, identifiers: list[str]) -> list[WeatherEvent]:
        """The events that these messages were about, newest first."""
        records = AlertRecord.objects.filter(agency=self.agency, identifier__in=identifiers[:500])
        return list(WeatherEvent.objects.filter(pk__in=records.values("event")).order_by("-pk"))


class Past(Memory):
    """It stores nothing, and its time is whatever it is set to."""

    def __init__(self, agency: Agency) -> None:
        super().__init__(agency)
        self.time = timezone.now()
        self._events: dict[int, WeatherEvent] = {}
        self._told: dict[str, int] = {}

    @property
    def now(self) -> datetime:
        return self.time

    def events(self) -> list[WeatherEvent]:
        return [one for one in self._events.values() if one.ends_at > self.now - REMEMBERED][::-1]

    def told_by(self, identifiers: list[str]) -> list[WeatherEvent]:
        found = {self._told[one] for one in identifiers if one in self._told}
        return [self._events[pk] for pk in sorted(found, reverse=True)]

    def keep(self, event: WeatherEvent, identifier: str) -> None:
        event.pk = event.pk or len(self._events) + 1
        self._events[event.pk], self._told[identifier] = event, event.pk
