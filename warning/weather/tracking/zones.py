"""An event's ledger: for each county or forecast zone, its latest message and when it ends."""

from datetime import UTC, datetime

from warning.weather.alerts.alert import Info
from warning.weather.models import WeatherEvent

# Its entry dates the latest polygon, which speaks for the whole event.
_OUTLINE = "outline"
# No message is later than this, so a zone that is dated so never comes to life.
_NOT_OURS = 1e12


class Zones:
    def __init__(self, event: WeatherEvent, now: datetime) -> None:
        self.event, self.now = event, now

    def live(self) -> set[str]:
        now = self.now.timestamp()
        return {zone for zone, (_, ends) in self.event.zones.items() if ends and ends > now}

    def live_codes(self) -> set[str]:
        """With the counties in which the live zones may lie."""
        counties = self.event.zone_counties
        return {code for zone in self.live() for code in (zone, *counties.get(zone, []))}

    def named_by(self, info: Info, ours: set[str]) -> set[str]:
        """The entries that this message is about. `ours` are the codes by which it concerns us.

        One county can have several zones, each with its own end. If we are not told which are
        ours, any may be that is listed along with our county.
        """
        theirs = _forecast_zones(info)
        if not theirs or info.polygons:
            return ours
        event, counties = self.event, {code for code in ours if code.isdigit()}
        named = (theirs & ours or theirs) | (theirs & set(event.zones))
        for zone in named if counties else ():
            earlier = set(event.zone_counties.get(zone, counties))
            event.zone_counties[zone] = sorted(earlier & counties or counties)
        for county in counties:
            event.zones.pop(county, None)  # A radio header's, for which the zones now speak.
        return named

    def disown(self, info: Info) -> None:
        """This message lists none of our counties, so none of its zones is ours."""
        self.event.zones |= {zone: [_NOT_OURS, None] for zone in _forecast_zones(info)}
        self._set_end()

    def update(self, zones: set[str], sent: datetime, ends: datetime | None) -> set[str]:
        """Returns the zones for which this message is not out of date."""
        at, known = sent.timestamp(), self.event.zones
        fresh = {zone for zone in zones if at >= known.get(zone, [0])[0]}
        # A cancellation stands against a message of the same moment.
        fresh -= {zone for zone in fresh if ends and known.get(zone) == [at, None]}
        known |= {zone: [at, ends and ends.timestamp()] for zone in fresh}
        self._set_end()
        return fresh

    def take_outline(self, sent: datetime) -> bool:
        """Says whether a polygon of this moment is the latest."""
        return bool(self.update({_OUTLINE}, sent, None))

    def _set_end(self) -> None:
        if live := self.live():
            last = max(self.event.zones[zone][1] for zone in live)
            self.event.ends_at = datetime.fromtimestamp(last, UTC)


def _forecast_zones(info: Info) -> set[str]:
    return {code for code in info.ugc if code[2:3] == "Z"}
