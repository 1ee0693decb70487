"""What a message comes to."""

from dataclasses import dataclass

from warning.procedures.facts.triggers import Trigger
from warning.weather.models import WeatherEvent


@dataclass
class Effect:
    """`event` is changed and not yet saved. With `ended`, everything for it is to stand down."""

    why: str
    event: WeatherEvent | None = None
    trigger: Trigger | None = None
    ended: bool = False
    is_news: bool = False
    # Its issuer cancelled it, as opposed to replacing it or letting it run out.
    all_clear: bool = False
    # It has left some of its area, and stands in `event.area`.
    shrank: bool = False
    # After a partial ending, the names of the counties in which it stands.
    counties: list[str] | None = None
