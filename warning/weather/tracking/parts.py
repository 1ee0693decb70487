"""Alerts without VTEC that make one event. Each is updated and cancelled by itself."""

from datetime import datetime
from typing import Any

import shapely

from directory.formats.geometry import read_area
from warning.weather.alerts.alert import Alert
from warning.weather.coverage import as_geojson
from warning.weather.models import WeatherEvent

Part = dict[str, Any]


class Parts:
    """The event's parts, as those that a message is about and the others that still stand."""

    def __init__(self, event: WeatherEvent, alert: Alert, now: datetime) -> None:
        self.event, self.alert = event, alert
        named = {alert.key, *alert.references}
        self.own: list[Part] = [one for one in event.parts if named & set(one["messages"])]
        self.others: list[Part] = [
            one for one in event.parts if one not in self.own and one["ends"] > now.timestamp()
        ]

    @property
    def is_withdrawn(self) -> bool:
        """This very message was seen before, and has since been cancelled."""
        return any(self.alert.key in one["messages"] and not one["ends"] for one in self.own)

    def with_others(self, area: shapely.Geometry | None) -> shapely.Geometry | None:
        theirs = [read_area(one["area"]) for one in self.others if one["area"]]
        return shapely.union_all([area, *theirs]) if theirs else area

    def last_end(self, ends: datetime) -> datetime:
        last = max([ends.timestamp(), *(one["ends"] for one in self.others)])
        return datetime.fromtimestamp(last, ends.tzinfo)

    def keep(self, area: shapely.Geometry | None, ends: datetime, whole: bool) -> None:
        earlier = [read_area(one["area"]) for one in self.own if one["area"] and not whole]
        messages = {self.alert.key, *(key for one in self.own for key in one["messages"])}
        part = {
            "messages": sorted(messages),
            "area": as_geojson(shapely.union_all([area, *earlier]) if earlier else area),
            "ends": ends.timestamp(),
        }
        self.event.parts = [*(one for one in self.event.parts if one not in self.own), part]

    def withdraw(self) -> None:
        for one in self.own:
            one["ends"] = 0
