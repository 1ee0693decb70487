"""The station log, and which required tests it lacks."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from itertools import chain

from django.db.models import Q, QuerySet
from django.utils import timezone

from directory.formats.safe_csv import csv_lines
from directory.models import Agency, Membership, Role
from directory.sites.models import Station
from notifications.models import Mode
from warning.eas.area_plan.monthly_tests import in_window, turn_on
from warning.eas.models import AreaPlan, Message, Relay, StationTest
from warning.eas.models.messages import DRILL, MONTHLY, WEEKLY

COLUMNS = [
    *("issued", "station", "mode", "event", "notifier", "locations", "header", "due", "aired"),
    *("status", "reported_by", "notes", "message"),
]


def record_test(
    by: Membership,
    station: Station,
    event: str,
    at: datetime | None = None,
    received: bool = False,
    notes: str = "",
) -> StationTest:
    if by.contact_id != station.contact_id:
        by.require(Role.DISPATCHER)
    test = StationTest(
        agency=by.agency,
        station=station,
        event=event,
        at=at or timezone.now(),
        received=received,
        notes=notes,
        recorded_by=str(by),
    )
    test.full_clean()
    test.save()
    return test


def export_log(
    agency: Agency,
    station: Station | None = None,
    since: date | None = None,
    until: date | None = None,
) -> Iterator[str]:
    """CSV, oldest first, in the agency's time. Both dates are included."""
    relays = Relay.objects.filter(message__agency=agency).select_related("message__notifier")
    tests = StationTest.objects.filter(agency=agency).select_related("station")
    if station:
        relays, tests = relays.filter(station=station), tests.filter(station=station)
    for lookup, day, at in (("gte", since, time.min), ("lte", until, time.max)):
        if day:
            limit = datetime.combine(day, at, agency.zone)
            relays = relays.filter(**{f"message__issued_at__{lookup}": limit})
            tests = tests.filter(**{f"at__{lookup}": limit})
    rows = sorted([*map(_relay_row, relays), *map(_test_row, tests)], key=lambda row: row[:2])
    shown = ([_cell(agency, value) for value in row] for row in rows)
    return csv_lines(chain([COLUMNS], shown))


def _relay_row(relay: Relay) -> list[object]:
    message = relay.message
    return [
        *(message.issued_at, relay.name, message.mode, message.event, message.notifier.code),
        *(message.area, message.header, message.relay_due_at, relay.aired_at, relay.status),
        *(relay.reported_by, relay.failure, message.pk),
    ]


def _test_row(test: StationTest) -> list[object]:
    mode = Mode.DRILL if test.event == DRILL else Mode.LIVE
    aired, status = (None, "received") if test.received else (test.at, "aired")
    return [
        *(test.at, test.station.name, mode, test.event, "", "", "", None, aired, status),
        *(test.recorded_by, test.notes, ""),
    ]


def _cell(agency: Agency, value: object) -> object:
    if isinstance(value, datetime):
        return value.astimezone(agency.zone).isoformat(timespec="seconds")
    return value


def month_was_tested(plan: AreaPlan, day: date) -> bool:
    """A monthly test inside its window counts, and so does a real activation."""
    agency, first = plan.agency, day.replace(day=1)
    span = _span(agency, first, (first + timedelta(days=31)).replace(day=1))
    aired = Message.objects.filter(agency=agency, aired_at__range=span)
    if aired.exclude(event__in=[DRILL, WEEKLY]).exists():
        return True
    turn = turn_on(plan, day)
    tests = StationTest.objects.filter(agency=agency, event=MONTHLY, at__range=span)
    return any(turn is None or in_window(agency, test.at, turn.daytime) for test in tests)


def untested_stations(plan: AreaPlan, sunday: date) -> QuerySet[Station]:
    """Those that transmitted no test and no activation in the week that began on this day."""
    span = _span(plan.agency, sunday, sunday + timedelta(days=7))
    tests = StationTest.objects.filter(at__range=span, received=False).exclude(event=DRILL)
    relays = Relay.objects.filter(aired_at__range=span, station__isnull=False)
    relays = relays.exclude(message__event=DRILL)
    return plan.stations().exclude(
        Q(pk__in=tests.values("station")) | Q(pk__in=relays.values("station"))
    )


def _span(agency: Agency, first: date, after: date) -> tuple[datetime, datetime]:
    last = after - timedelta(days=1)
    return (
        datetime.combine(first, time.min, agency.zone),
        datetime.combine(last, time.max, agency.zone),
    )
