"""What weather adds to a plan: its file, and the values that its conditions may name."""

from typing import Any

from directory.models import Agency, Place
from directory.plans.rows import Rows
from directory.plans.sections import section
from warning.procedures.validation import FACT_OPTIONS
from warning.weather.alerts.alert import Info
from warning.weather.alerts.codes import EVENTS, OTHER_EVENTS
from warning.weather.alerts.standards import standards
from warning.weather.models import ProtectiveAction, WeatherEvent


@section
class ProtectiveActions(Rows):
    file, order, model, key = "protective-actions.yaml", 50, ProtectiveAction, "event"


def event_names(agency: Agency) -> list[str]:
    """With any that the agency has added to the table, or been sent."""
    known = [one.name for one in standards().values()]
    known += [*EVENTS.values(), *OTHER_EVENTS.values(), "Evacuation - Immediate"]
    known += ProtectiveAction.objects.filter(agency=agency).values_list("event", flat=True)
    known += WeatherEvent.objects.filter(agency=agency).values_list("name", flat=True).distinct()
    return list(dict.fromkeys(known))


def _events(agency: Agency) -> list[dict[str, Any]]:
    return [{"event": name, "level": Info(name).level} for name in event_names(agency)]


def _places(fact: str, kind: str) -> Any:
    def options(agency: Agency) -> list[dict[str, Any]]:
        names = Place.objects.filter(agency=agency, kind=kind).values_list("name", flat=True)
        return [{fact: name} for name in names]

    return options


_THREATS = ("", "considerable", "destructive", "catastrophic")
FACT_OPTIONS.add(("weather", "event"), _events)
FACT_OPTIONS.add(("weather", "level"), _events)
FACT_OPTIONS.add(("weather", "threat"), lambda _: [{"threat": one} for one in _THREATS])
FACT_OPTIONS.add(("weather", "counties"), _places("counties", Place.Kind.COUNTY))
FACT_OPTIONS.add(("weather", "cities"), _places("cities", Place.Kind.CITY))
FACT_OPTIONS.add(("incident", "in_force"), lambda a: [{"in_force": n} for n in event_names(a)])
