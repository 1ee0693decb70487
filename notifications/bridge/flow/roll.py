"""Who is on a bridge, and why the others are not."""

from dataclasses import dataclass

from django.db.models import QuerySet

from directory.models import Agency, Channel, Point
from notifications.bridge.models import Bridge, Leg, Line
from notifications.bridge.models.bridge import UNFINISHED
from notifications.bridge.models.leg import ON_THE_LINE


@dataclass
class Roll:
    stations: list[Leg]
    official: Leg | None

    def having(self, *states: str) -> list[Leg]:
        return [leg for leg in self.stations if leg.state in states]

    @property
    def present(self) -> list[Leg]:
        return self.having(*ON_THE_LINE)

    @property
    def official_present(self) -> bool:
        return self.official is not None and self.official.state in ON_THE_LINE

    @property
    def without_message(self) -> list[Leg]:
        return [leg for leg in self.stations if not leg.heard and not leg.airing]

    @property
    def counts(self) -> dict[str, int]:
        return {
            "lines": len(self.stations),
            "joined": len(self.present),
            "ready": len(self.having(Line.READY)),
            "calling": len(self.having(Line.CALLING)),
            "missing": len(self.having(Line.MISSING)),
            "heard": sum(bool(leg.heard) for leg in self.stations),
            "aired": sum(bool(leg.airing and leg.airing.aired) for leg in self.stations),
        }


def roll_of(bridge: Bridge) -> Roll:
    return roll_from(list(bridge.legs.prefetch_related("airings")))


def roll_from(legs: list[Leg]) -> Roll:
    official = next((leg for leg in legs if leg.is_official), None)
    return Roll([leg for leg in legs if not leg.is_official], official)


def under_way(agency: Agency) -> QuerySet[Bridge]:
    return Bridge.objects.filter(agency=agency, state__in=UNFINISHED).order_by("pk")


def why_unusable(contact_id: int | None) -> str:
    """Empty if there is a number to ring."""
    points = Point.objects.filter(contact=contact_id or 0, channel=Channel.VOICE)
    if not points.exists():
        return "has no voice number"
    if not points.exclude(problem=Point.Problem.MALFORMED).exists():
        return "its number is incomplete"
    if not points.dialable().exists():
        return "its number is not confirmed"
    if not points.dialable().exclude(pk__in=points.opted_out()).exists():
        return "has opted out of calls"
    return ""
