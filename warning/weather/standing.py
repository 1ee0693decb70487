from django.db.models import QuerySet
from django.utils import timezone

from directory.models import Agency
from warning.weather.models import WeatherEvent


def standing(agency: Agency) -> QuerySet[WeatherEvent]:
    """What is in force now, newest first."""
    events = WeatherEvent.objects.filter(agency=agency, ends_at__gt=timezone.now())
    return events.defer("covered", "description").order_by("-pk")
