"""The monthly test: whose turn it is, when it may run, and what it says."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

import shapely
from astral import Observer
from astral.sun import sunset
from django.core.exceptions import ValidationError

from directory.models import Agency, Place
from directory.sites.models import Notifier, Station
from notifications.models.content import fill
from warning.eas.area_plan.rules import place_names
from warning.eas.models import AreaPlan, RotaMonth

MORNING = time(8, 30)


@dataclass(frozen=True)
class Turn:
    year: int
    month: int
    daytime: bool
    statewide: bool
    at: time | None
    station: Station | None
    notifier: Notifier | None
    originator: str
    opening: str
    closing: str
    notes: str

    @property
    def script(self) -> str:
        return f"{self.opening} {self.closing}"

    @property
    def window(self) -> str:
        return "from 8:30 AM to local sunset" if self.daytime else "from local sunset to 8:30 AM"


def turns(plan: AreaPlan, year: int) -> list[Turn]:
    months = list(RotaMonth.objects.filter(agency=plan.agency_id).select_related("notifier"))
    counties = list(plan.test_rotation.order_by("name"))
    rotating = [m for m in months if m.source == RotaMonth.Source.COUNTY and not m.notifier]
    found = []
    for month in months:
        notifier = month.notifier
        if month in rotating and counties:
            notifier = counties[(year * len(rotating) + rotating.index(month)) % len(counties)]
        found.append(_turn(plan, year, month, notifier))
    return found


def turn_on(plan: AreaPlan, day: date, notifier: Notifier | None = None) -> Turn | None:
    """That month's test; with `notifier`, as it would be if they originated it."""
    if notifier is None:
        return next((turn for turn in turns(plan, day.year) if turn.month == day.month), None)
    month = RotaMonth.objects.filter(agency=plan.agency_id, month=day.month).first()
    return _turn(plan, day.year, month, notifier) if month else None


def _turn(plan: AreaPlan, year: int, month: RotaMonth, notifier: Notifier | None) -> Turn:
    station = plan.stations().filter(designation=month.station).first()
    by_county = bool(notifier and notifier.counties)
    statewide = month.source == RotaMonth.Source.STATE and not by_county
    if notifier and by_county:
        origin = "county emergency operations center"
        place = place_names(plan.agency, notifier.counties)[0]
    elif notifier or statewide:
        origin = "state emergency operations center"
        place = notifier.city if notifier else plan.state_name
    else:
        origin = f"studios of the {month.station} station"
        place = station.city if station else plan.area_name
    blanks = {
        "kind": "a statewide" if statewide else "an operational area",
        "system": plan.state_name if statewide else plan.area_name,
        "origin": origin,
        "place": place,
    }
    if fill(plan.test_closing, dict.fromkeys(blanks, "")).isupper():
        blanks = {name: words.upper() for name, words in blanks.items()}
    return Turn(
        year=year,
        month=month.month,
        daytime=month.daytime,
        statewide=statewide,
        at=month.at,
        station=station,
        notifier=notifier,
        originator=str(notifier or month.get_source_display()),
        opening=fill(plan.test_opening, blanks),
        closing=fill(plan.test_closing, blanks),
        notes=month.notes,
    )


def sunset_on(agency: Agency, day: date) -> datetime | None:
    """At the middle of the area. None with no county outlines, or where the sun does not set."""
    shapes = [place.shape for place in Place.objects.filter(agency=agency, kind=Place.Kind.COUNTY)]
    if not shapes:
        return None
    middle = shapely.GeometryCollection(shapes).centroid
    try:
        return sunset(Observer(middle.y, middle.x), day, agency.zone).replace(microsecond=0)
    except ValueError:
        return None


def window_on(agency: Agency, day: date, daytime: bool) -> tuple[datetime, datetime] | None:
    """The window that opens on this day."""
    if (dusk := sunset_on(agency, day)) is None:
        return None
    morning = datetime.combine(day + timedelta(days=not daytime), MORNING, agency.zone)
    return (morning, dusk) if daytime else (dusk, morning)


def in_window(agency: Agency, at: datetime, daytime: bool) -> bool:
    """With no sunset to go by, no time is ruled out."""
    day = window_on(agency, at.astimezone(agency.zone).date(), daytime=True)
    return day is None or (day[0] <= at < day[1]) == daytime


def monthly_test_at(plan: AreaPlan, notifier: Notifier, at: datetime) -> Turn:
    """The monthly test that this notifier may run now."""
    day = at.astimezone(plan.agency.zone).date()
    if (turn := turn_on(plan, day, notifier)) is None:
        raise ValidationError({"event": f"The test schedule has no monthly test in {day:%B}."})
    if not in_window(plan.agency, at, turn.daytime):
        dusk = sunset_on(plan.agency, day)
        why = f"{day:%B}'s test runs {turn.window}. Sunset today is at {dusk:%H:%M}."
        raise ValidationError({"event": why})
    return turn
